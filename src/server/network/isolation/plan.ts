import { isIPv4 } from 'node:net'
import { isPrivateAddress } from '../../../core/ip/private.ts'
import { own } from '../../../core/own.ts'
import { findEntry } from '../../services/state.ts'
import type { State } from '../../state/model.ts'
import { bindingsIn } from '../hosts.ts'
import { accessOf } from './peers.ts'

/** What one sandbox may reach. */
export interface Reach {
  slot: number
  lan: boolean
  internet: boolean
  /** The slots to which it may open connections, its own among them. */
  peers: number[]
  /** The edge's ports that lead to those. */
  peerPorts: number[]
}

/** Of each sandbox that has a link. */
export function reachesOf(state: State): Reach[] {
  const { links, connected } = state.private.network
  const sandboxes = Object.entries(links)
    .filter(([id]) => connected.includes(id))
    .map(([id, { slot }]) => ({ id, slot, entry: findEntry(state, id) }))

  return sandboxes.map(({ id, slot, entry }) => {
    const peers = sandboxes.filter(
      (other) => other.id === id || (entry && accessOf(entry, other.id)),
    )
    return {
      slot,
      lan: entry?.isolation.lan ?? false,
      internet: entry?.isolation.internet ?? false,
      peers: peers.map((peer) => peer.slot),
      peerPorts: peers
        .flatMap((peer) => bindingsIn(peer.entry?.hosts ?? {}))
        .flatMap(({ net }) => net.assignedSslPort ?? []),
    }
  })
}

/**
 * What is on the LAN although its address is public: networks on the machine's own links, their
 * routers, and the WAN address, at which many a router shows the LAN its settings.
 */
export function publicNeighbours(state: State, onLink: readonly string[]): string[] {
  const { gateways, wireguard } = state.public.serverInfo.network
  const known = Object.entries(gateways)
    .filter(([id]) => !own(wireguard, id))
    .flatMap(([, { ipInfo }]) => [...ipInfo.subnets, ...ipInfo.lanIp, ipInfo.wanIp ?? []].flat())
  return [...new Set([...onLink, ...known])].filter((network) => {
    const address = network.replace(/\/\d+$/, '')
    return isIPv4(address) && !isPrivateAddress(address)
  })
}
