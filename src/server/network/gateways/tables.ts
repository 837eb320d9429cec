import { DNS_PORT } from '../ports.ts'
import { gatewayAddress } from '../subnet.ts'
import { isV4 } from './networks.ts'
import { hex, markOf } from './numbers.ts'
import type { GatewayPlan } from './plan.ts'

/** After the machine's own addresses, and before Tailscale's rules and the main table. */
const PRIORITY = { marked: 4100, sourced: 4101, names: 4102, local: 4103, unmarked: 4104 } as const
const MAIN_RULE = 32766
const UNMARKED = 'fwmark 0/0xffffffff'
const LAST_RESORT = 65535

export type Family = 4 | 6

export interface Rule {
  priority: number
  /** Each is an address, or `all`. */
  from: string
  to: string
  table: number
  /** The rest of it, in the words of `ip rule`. The other fields are enough to know it again. */
  more?: string
}

/** A route, as `ip -json` lists it. */
export interface TableRoute {
  type?: string
  dst: string
  gateway?: string
  dev?: string
  table: number
}

/** Policy routing for one family. */
export interface Tables {
  rules: Rule[]
  routes: TableRoute[]
}

/** For `ip -batch`. */
export interface Commands {
  /** These hold whatever becomes of the links. */
  rulesAndFences: string[]
  /** Each of these goes with its link, and cannot be added while that is down. */
  paths: string[]
}

export function routingTables(plan: GatewayPlan, family: Family): Tables {
  const { subnet, tunnels } = plan
  const detours = family === 4 ? plan.detours : []
  const ways = [...tunnels, ...detours.flatMap(({ way }) => way ?? [])]
  const anywhere = { from: 'all', to: 'all' }
  const rules: Rule[] = [
    ...ways.map(({ mark }) => ({
      ...anywhere,
      priority: PRIORITY.marked,
      table: mark,
      more: `fwmark ${hex(mark)}`,
    })),
    // A socket must find a route before the firewall can mark what it sends.
    ...tunnels.flatMap(({ inbound, addresses, resolver, mark }) =>
      [resolver, ...(inbound ? addresses : [])]
        .filter((address) => isV4(address) === (family === 4))
        .map((from) => ({ ...anywhere, priority: PRIORITY.sourced, from, table: mark })),
    ),
    ...detours.flatMap(({ address }) => withoutFirewall(plan, address)),
  ]
  const routes: TableRoute[] = [
    ...rules.map(({ table }) => ({ type: 'unreachable', dst: 'default', table })),
    ...ways.flatMap(({ link, mark: table, router }) => [
      ...(family === 4 ? [{ type: 'throw', dst: subnet, table }] : []),
      { dst: 'default', ...(router ? { gateway: router } : {}), dev: link, table },
    ]),
  ]
  return { rules, routes }
}

/**
 * The kill switch for when someone has flushed the firewall, which marks all that such a sandbox
 * sends and is sent. Without a mark there is no route to the sandbox, and so its link, which checks
 * the way back, takes nothing from it. To forbid the route from the sandbox instead would also stop
 * what the LAN sends there, wherever `rp_filter` is strict: that check knows no marks.
 */
function withoutFirewall({ instance, subnet }: GatewayPlan, address: string): Rule[] {
  const rule = { from: 'all', to: address, table: markOf(instance, 0) }
  return [
    // Its queries would find a name server of the machine in the resolver's place.
    {
      ...rule,
      priority: PRIORITY.names,
      from: gatewayAddress(subnet),
      more: `sport ${DNS_PORT} ${UNMARKED}`,
    },
    // The machine's own packets are routed before they can be marked.
    { ...rule, priority: PRIORITY.local, more: `iif lo goto ${MAIN_RULE}` },
    { ...rule, priority: PRIORITY.unmarked, more: UNMARKED },
  ]
}

/** What leads from the tables that are `present` to those that are `wanted`. */
export function routingCommands(present: Tables, wanted: Tables): Commands {
  const stale = missing(present.rules, wanted.rules, selectorOf)
  const unused = [...present.rules, ...present.routes].filter(
    ({ table }) => !wanted.rules.some((rule) => rule.table === table),
  )
  const routes = missing(wanted.routes, present.routes, wordsOf)
  const replace = (route: TableRoute): string => `route replace ${wordsOf(route)}`
  return {
    rulesAndFences: [
      ...routes.filter(({ type }) => type).map(replace),
      ...missing(wanted.rules, present.rules, selectorOf).map((rule) =>
        `rule add ${selectorOf(rule)} ${rule.more ?? ''}`.trim(),
      ),
      ...stale.map((rule) => `rule delete ${selectorOf(rule)}`),
      ...new Set(unused.map(({ table }) => `route flush table ${table}`)),
    ],
    paths: routes.filter(({ type }) => !type).map(replace),
  }
}

/** Those of `list` that `other` lacks, each once. */
function missing<Item>(list: Item[], other: Item[], keyOf: (item: Item) => string): Item[] {
  const items = new Map(list.map((item) => [keyOf(item), item]))
  for (const item of other) items.delete(keyOf(item))
  return [...items.values()]
}

function selectorOf({ priority, from, to, table }: Rule): string {
  return `priority ${priority} from ${from} to ${to} table ${table}`
}

function wordsOf({ type, dst, gateway, dev, table }: TableRoute): string {
  if (type) return `${type} ${dst} table ${table} metric ${LAST_RESORT}`
  return `${dst} ${gateway ? `via ${gateway} ` : ''}dev ${dev ?? ''} table ${table}`
}
