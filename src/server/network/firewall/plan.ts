import { own } from '../../../core/own.ts'
import type { State } from '../../state/model.ts'
import type { Protocol } from '../host/sockets.ts'
import { allHosts } from '../hosts.ts'
import { publicNeighbours, reachesOf, type Reach } from '../isolation/plan.ts'
import type { Door } from './doors.ts'
import { edgeDoorsOf, forwardsOf, type Forward } from './openings.ts'

export interface Endpoint {
  address: string
  port: number
}

/** A forwarded port that is left to a program of the host. */
export interface Exemption extends Endpoint {
  protocol: Protocol
}

/** What the state does not tell. */
export interface Surroundings {
  instance: string
  /** Where on the gateway's address the resolver listens. */
  resolverPort: number | null
  /** Where the edge is known to have sockets. Any other port of the host is not Croft's to filter. */
  edge: readonly Endpoint[]
  exemptions: Exemption[]
  /** Those of Docker and its like. What is behind them is the host's, and not the LAN. */
  containerBridges: string[]
  /** The IPv4 networks that the machine reaches without a router. */
  onLink: string[]
}

/** The link of an imported gateway. */
export interface Tunnel {
  link: string
  addresses: string[]
  /** Whether its clients may ask for private domains. */
  servesNames: boolean
}

export interface FirewallPlan extends Omit<Surroundings, 'edge' | 'onLink'> {
  subnet: string
  sandboxes: Reach[]
  publicNeighbours: string[]
  /** The edge's sockets that are switched on, and those that are not. */
  edge: { doors: Door[]; shut: Endpoint[] }
  forwards: Forward[]
  tunnels: Tunnel[]
  /** Interfaces that forward for the sandboxes' sake alone. */
  borrowed: { name: string; isBridge: boolean }[]
}

export function firewallPlan(state: State, surroundings: Surroundings): FirewallPlan {
  const { subnet, forwarding } = state.private.network
  const { gateways } = state.public.serverInfo.network
  const { edge, onLink, ...rest } = surroundings
  const held = new Set(edge.map(keyOf))
  const doors = edgeDoorsOf(state).filter((door) => held.has(keyOf(door)))
  const open = new Set(doors.map(keyOf))
  return {
    ...rest,
    subnet,
    sandboxes: reachesOf(state),
    publicNeighbours: publicNeighbours(state, onLink),
    edge: { doors, shut: edge.filter((endpoint) => !open.has(keyOf(endpoint))) },
    forwards: forwardsOf(state),
    tunnels: tunnelsOf(state),
    borrowed: forwarding.map((name) => ({
      name,
      isBridge: own(gateways, name)?.ipInfo.deviceType === 'bridge',
    })),
  }
}

export function keyOf({ address, port }: Endpoint): string {
  return `${address} . ${port}`
}

function tunnelsOf(state: State): Tunnel[] {
  const { gateways, wireguard } = state.public.serverInfo.network
  const named = allHosts(state).flatMap(({ host }) => Object.values(host.privateDomains).flat())
  return Object.entries(gateways)
    .filter(([id]) => own(wireguard, id))
    .map(([id, { type, ipInfo }]) => ({
      link: ipInfo.name,
      addresses: ipInfo.subnets.map((subnet) => subnet.replace(/\/\d+$/, '')),
      servesNames: type !== 'outbound-only' && named.includes(id),
    }))
}
