import { isIP, isIPv4 } from 'node:net'
import { isPrivateAddress } from '../../../core/ip/private.ts'
import { own } from '../../../core/own.ts'
import type { WireguardConfig, WireguardPeer } from '../../../core/wireguard/config.ts'
import type { State } from '../../state/model.ts'
import type { Gateway, WireguardGateway } from '../state.ts'
import { alone } from './networks.ts'
import { linkOf } from './numbers.ts'

/** An imported gateway, with its public and its private half. */
export interface Imported {
  id: string
  info: WireguardGateway
  config: WireguardConfig
}

export function allImported(state: State): Imported[] {
  return Object.keys(state.private.network.wireguard).flatMap((id) => findImported(state, id) ?? [])
}

export function findImported(state: State, id: string | null): Imported | undefined {
  if (id === null) return undefined
  const info = own(state.public.serverInfo.network.wireguard, id)
  const config = own(state.private.network.wireguard, id)
  return info && config && { id, info, config }
}

/** What the owner calls a gateway of any kind. */
export function nameOf(state: State, id: string): string {
  return own(state.public.serverInfo.network.gatewaySettings, id)?.name ?? id
}

/** The peer that the gateway connects to, and by which it counts as up. */
export function mainPeer({ peers }: WireguardConfig): WireguardPeer | undefined {
  return peers.find(({ endpoint }) => endpoint !== null)
}

/** The host name of the main peer, unless the file gives an address. */
export function endpointName(config: WireguardConfig): string | null {
  const host = mainPeer(config)?.endpoint?.host
  return host === undefined || isIP(host) !== 0 ? null : host
}

/** Where the main peer is, as far as that is known without asking a name server. */
export function knownAddress({ info, config }: Imported): string | undefined {
  return endpointName(config) === null ? mainPeer(config)?.endpoint?.host : info.endpointAddress
}

/** An outbound-only gateway claims no subnet, so that several can have the same address. */
export function addressesOf({ info, config }: Pick<Imported, 'info' | 'config'>): string[] {
  return info.type === 'outbound-only' ? config.addresses.map(alone) : config.addresses
}

/**
 * The peers as the link gets them. Clients come in through a tunnel under their own addresses, which
 * WireGuard would drop if the file allowed the tunnel's subnet alone.
 */
export function peersOf({ info, config }: Imported, host: string | undefined): WireguardPeer[] {
  return config.peers.map((peer) => {
    if (peer !== mainPeer(config) || !peer.endpoint) return peer
    const endpoint = { ...peer.endpoint, host: host ?? peer.endpoint.host }
    const allowedIps = info.type === 'outbound-only' ? peer.allowedIps : ['0.0.0.0/0', '::/0']
    return { ...peer, endpoint, allowedIps }
  })
}

/** The imported gateways as entries of `gateways`, before the owner's settings, up or down. */
export function importedGateways(state: State, instance: string): Record<string, Gateway> {
  const entries = allImported(state).map((imported): [string, Gateway] => {
    const { id, info } = imported
    const ipInfo: Gateway['ipInfo'] = {
      name: linkOf(instance, id),
      scopeId: 0,
      deviceType: 'wireguard',
      subnets: addressesOf(imported),
      lanIp: [],
      wanIp: wanIpOf(imported),
    }
    return [id, { name: null, secure: false, type: info.type, ipInfo }]
  })
  return Object.fromEntries(entries)
}

function wanIpOf(imported: Imported): string | null {
  const address = knownAddress(imported)
  if (imported.info.type === 'outbound-only' || address === undefined) return null
  return isIPv4(address) && !isPrivateAddress(address) ? address : null
}
