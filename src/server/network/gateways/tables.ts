import { linkNames } from '../host/links.ts'
import { isV4 } from './networks.ts'
import { hex, markOf } from './numbers.ts'
import type { GatewayPlan, Way } from './plan.ts'

/** After the machine's own addresses, and before Tailscale's rules and the main table. */
const PRIORITY = { marked: 4100, sourced: 4101, unmarked: 4102 } as const
const LAST_RESORT = 'metric 65535'

export type Family = 4 | 6

export interface Rule {
  priority: number
  /** An address, or `all`. */
  from: string
  table: number
  fwmark?: string
}

/** Policy routing for one family. Routes are in the words of `ip route`. */
export interface Tables {
  rules: Rule[]
  /** These hold whatever becomes of the links. */
  fences: string[]
  /** Each of these goes with its link, and cannot be added while that is down. */
  paths: string[]
}

/** `checksStrictly`: whether an interface of the machine has a strict reverse path filter. */
export function routingTables(plan: GatewayPlan, family: Family, checksStrictly: boolean): Tables {
  const { instance, subnet, tunnels } = plan
  const detours = family === 4 ? plan.detours : []
  const ways = [...tunnels, ...detours.flatMap(({ way }) => way ?? [])]
  const rules: Rule[] = [
    ...ways.map(({ mark }) => ({
      priority: PRIORITY.marked,
      from: 'all',
      fwmark: hex(mark),
      table: mark,
    })),
    // A socket must find a route before the firewall can mark what it sends.
    ...tunnels.flatMap(({ inbound, addresses, resolver, mark }) =>
      [resolver, ...(inbound ? addresses : [])]
        .filter((address) => isV4(address) === (family === 4))
        .map((from) => ({ priority: PRIORITY.sourced, from, table: mark })),
    ),
  ]

  // Should someone flush the firewall, its kill switch goes too, and this one takes over. The
  // kernel checks a packet's reverse path without a mark: a loose check is content with a route
  // that leads nowhere, but a strict one would drop all that the LAN sends to these sandboxes.
  const nowhere: Way = { link: linkNames(instance).anchor, mark: markOf(instance, 0), router: null }
  if (!checksStrictly && detours.length > 0) {
    ways.push(nowhere)
    const unmarked = { priority: PRIORITY.unmarked, fwmark: '0/0xffffffff', table: nowhere.mark }
    rules.push(...detours.map(({ address }) => ({ ...unmarked, from: address })))
  }

  const fences = ways.flatMap(({ mark }) => [
    `unreachable default table ${mark} ${LAST_RESORT}`,
    ...(family === 4 ? [`throw ${subnet} table ${mark}`] : []),
  ])
  const paths = ways.map(
    ({ link, mark, router }) =>
      `default ${router ? `via ${router} ` : ''}dev ${link} table ${mark}`,
  )
  return {
    rules: [...new Map(rules.map((rule) => [selectorOf(rule), rule])).values()],
    fences: [...new Set(fences)],
    paths: [...new Set(paths)],
  }
}

/** The commands for `ip -batch` that lead from the rules `present` to `tables`, but for its paths. */
export function routingCommands(present: Rule[], { rules, fences }: Tables): string[] {
  const lacks = (list: Rule[], rule: Rule): boolean =>
    !list.map(selectorOf).includes(selectorOf(rule))
  const stale = present.filter((rule) => lacks(rules, rule))
  const unused = stale.filter(({ table }) => !rules.some((rule) => rule.table === table))
  return [
    ...fences.map((route) => `route replace ${route}`),
    ...rules
      .filter((rule) => lacks(present, rule))
      .map((rule) => `rule add ${selectorOf(rule)}${rule.fwmark ? ` fwmark ${rule.fwmark}` : ''}`),
    ...stale.map((rule) => `rule delete ${selectorOf(rule)}`),
    ...new Set(unused.map(({ table }) => `route flush table ${table}`)),
  ]
}

function selectorOf({ priority, from, table }: Rule): string {
  return `priority ${priority} from ${from} table ${table}`
}
