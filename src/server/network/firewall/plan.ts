import { isIPv4 } from 'node:net'
import { own } from '../../../core/own.ts'
import type { Binding, RangeBinding } from '../../../package/abi/network.ts'
import { findEntry } from '../../services/state.ts'
import type { State } from '../../state/model.ts'
import { servedOn } from '../addresses.ts'
import type { Protocol } from '../host/sockets.ts'
import { allHosts } from '../hosts.ts'
import { accessOf } from '../isolation/peers.ts'
import { slotAddress } from '../subnet.ts'

export interface Endpoint {
  address: string
  port: number
}

/** `count` ports, TCP and UDP, that lead from addresses of the machine into a sandbox. */
export interface Forward {
  packageId: string
  addresses: string[]
  port: number
  count: number
  to: Endpoint
  /** It leads around a gate, and so is for the host and for dependents only. */
  restricted: boolean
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
  /** Where the edge is known to listen. */
  edge: readonly Endpoint[]
  exemptions: Exemption[]
  /** Those of Docker and its like. What is behind them is the host's, and not the LAN. */
  containerBridges: string[]
}

export interface FirewallPlan extends Surroundings {
  subnet: string
  slots: number[]
  /** The first may open connections to the second. */
  dependencies: [from: number, to: number][]
  forwards: Forward[]
  /** Interfaces that forward for the sandboxes' sake alone. */
  borrowed: { name: string; isBridge: boolean }[]
}

export function firewallPlan(state: State, surroundings: Surroundings): FirewallPlan {
  const { subnet, forwarding } = state.private.network
  const { gateways } = state.public.serverInfo.network
  const slots = connectedSlots(state)
  return {
    ...surroundings,
    edge: surroundings.edge.filter(({ address }) => isIPv4(address)),
    subnet,
    slots: [...slots.values()],
    dependencies: [...slots].flatMap(([id, from]) => {
      const entry = findEntry(state, id)
      return [...slots]
        .filter(([other]) => entry && accessOf(entry, other))
        .map(([, to]): [number, number] => [from, to])
    }),
    forwards: forwardsOf(state),
    borrowed: forwarding.map((name) => ({
      name,
      isBridge: own(gateways, name)?.ipInfo.deviceType === 'bridge',
    })),
  }
}

export function forwardsOf(state: State): Forward[] {
  const slots = connectedSlots(state)
  return allHosts(state).flatMap(({ packageId, host }) => {
    const slot = packageId === null ? undefined : slots.get(packageId)
    if (packageId === null || slot === undefined) return []
    const address = slotAddress(state.private.network.subnet, slot)

    const all = [...Object.entries(host.bindings), ...Object.entries(host.bindingRanges)]
    return all.flatMap(([internalPort, binding]) => {
      const { port, count } = forwardedPorts(binding)
      const addresses = port === null ? [] : servedOn(binding, port)
      if (port === null || addresses.length === 0) return []
      const to = { address, port: Number(internalPort) }
      const restricted = 'options' in binding && Boolean(binding.options.addSsl?.auth)
      return { packageId, addresses, port, count, to, restricted }
    })
  })
}

export function covers(forward: Forward, port: number): boolean {
  return port >= forward.port && port < forward.port + forward.count
}

function forwardedPorts(binding: Binding | RangeBinding): { port: number | null; count: number } {
  return 'net' in binding
    ? { port: binding.net.assignedPort, count: 1 }
    : { port: binding.externalStartPort, count: binding.numberOfPorts }
}

function connectedSlots(state: State): Map<string, number> {
  const { links, connected } = state.private.network
  const live = Object.entries(links).filter(([id]) => connected.includes(id))
  return new Map(live.map(([id, { slot }]) => [id, slot]))
}
