import { DNS_PORT } from '../ports.ts'
import type { Door } from './doors.ts'
import { keyOf, type Endpoint } from './plan.ts'
import { anyOf, quoted, type Chains } from './syntax.ts'
import { BOTH, FAMILIES, REPLIES, type Terms } from './terms.ts'

const DNS_RATE = '500/second burst 1000 packets'

/** What may reach the machine itself. From its own interfaces, only the edge's ports are judged. */
export function hostChains(terms: Terms): Chains {
  return {
    input: [
      'type filter hook input priority filter; policy accept;',
      `iifname ${terms.ours} goto from_sandbox`,
      `iifname ${terms.anyTunnel} goto from_tunnel`,
      // The machine's own connections leave from ports in the range of the edge's.
      'ct direction reply accept',
      // A reset only ends what is there, and is how the edge learns of a refusal.
      'tcp flags & rst == rst accept',
      'goto to_edge',
    ],
    from_sandbox: fromSandbox(terms),
    from_tunnel: fromTunnel(terms),
    to_edge: toEdge(terms),
    output: [
      'type filter hook output priority filter; policy accept;',
      // The edge learns at once that a sandbox is absent.
      `oifname ${terms.anchor} goto refuse`,
      'ct direction reply tcp flags & rst == 0 goto from_edge',
    ],
    from_edge: fromEdge(terms),
    refuse: ['meta l4proto tcp reject with tcp reset', 'reject'],
  }
}

function fromSandbox(terms: Terms): string[] {
  const { gateway, resolverPort, sandboxes } = terms
  const resolver = (port: number): string[] => [
    ...sandboxes.map(
      ({ slot }) =>
        `iifname ${terms.link(slot)} ${BOTH} th dport ${port} limit rate over ${DNS_RATE} drop`,
    ),
    `ip daddr ${gateway} ${BOTH} th dport ${port} accept`,
  ]
  const cutOff = sandboxes.filter(({ lan, internet }) => !lan || !internet)
  const cutOffLinks = cutOff.map(({ slot }) => terms.link(slot))
  const peerPorts = cutOff.flatMap(({ slot, peerPorts: ports }) =>
    ports.map((port) => `${terms.link(slot)} . ${port}`),
  )
  return [
    ...REPLIES,
    ...(resolverPort === null ? [] : resolver(resolverPort)),
    `ip daddr ${gateway} icmp type echo-request accept`,
    ...anyOf('iifname . tcp dport', peerPorts, 'jump to_edge'),
    ...anyOf('iifname', cutOffLinks, 'goto refuse'),
    'jump to_edge',
    'goto refuse',
  ]
}

function fromTunnel({ tunnels }: Terms): string[] {
  const named = tunnels.filter(({ servesNames }) => servesNames).map(({ link }) => quoted(link))
  return [
    ...REPLIES,
    'icmp type echo-request accept',
    'icmpv6 type echo-request accept',
    ...FAMILIES.flatMap(({ ip, privateRanges }) =>
      anyOf('iifname', named, `${ip} saddr ${privateRanges} ${BOTH} th dport ${DNS_PORT} accept`),
    ),
    'jump to_edge',
    'goto refuse',
  ]
}

/** Accepts or refuses what is for the edge, and returns for anything else. */
function toEdge({ edge }: Terms): string[] {
  return FAMILIES.flatMap(({ ip, has, privateRanges }) => {
    const doors = edge.doors.filter(({ address }) => has(address))
    const byLink = (links: (door: Door) => string[]): string[] =>
      doors.flatMap((door) => links(door).map((link) => `${quoted(link)} . ${keyOf(door)}`))
    const to = `${ip} daddr . tcp dport`
    const outsider = `${ip} saddr != ${privateRanges}`
    const barred = byLink((door) => door.barred)
    const privateOn = byLink((door) => door.privateOn)
    return [
      ...anyOf(to, keysOf(edge.shut, has), 'goto refuse'),
      ...anyOf(`iifname . ${to}`, barred, 'goto refuse'),
      ...anyOf(`${outsider} iifname . ${to}`, privateOn, 'goto refuse'),
      ...anyOf(`${outsider} ${to}`, keysOf(doors.filter(isPrivate), has), 'goto refuse'),
      ...anyOf(to, keysOf(doors, has), 'accept'),
    ]
  })
}

/** So that a switch also ends a connection on which only the service speaks. */
function fromEdge({ edge }: Terms): string[] {
  return FAMILIES.flatMap(({ ip, has, privateRanges }) => {
    const from = `${ip} saddr . tcp sport`
    const outsider = `${ip} daddr != ${privateRanges}`
    return [
      ...anyOf(from, keysOf(edge.shut, has), 'goto refuse'),
      ...anyOf(`${outsider} ${from}`, keysOf(edge.doors.filter(isPrivate), has), 'goto refuse'),
    ]
  })
}

function isPrivate(door: Door): boolean {
  return !door.public
}

function keysOf(endpoints: Endpoint[], isOfFamily: (address: string) => boolean): string[] {
  return endpoints.filter(({ address }) => isOfFamily(address)).map(keyOf)
}
