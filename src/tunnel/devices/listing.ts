import type { PeerStatus } from '../../core/wireguard/status.ts'
import { endpointText } from '../../core/wireguard/values.ts'
import { numberOf } from '../ipv4.ts'
import type { TunnelState } from '../state.ts'
import { subnetAt } from '../subnets/subnets.ts'
import { devicesOf } from './devices.ts'

/** Handshakes and traffic come from the link whenever someone asks, and are never stored. */
export function listDevices(
  state: TunnelState,
  peers: readonly PeerStatus[],
  only?: string | null,
) {
  const wanted = only ? subnetAt(state, only).devices : null
  const statuses = new Map(peers.map((peer) => [peer.publicKey, peer]))
  return devicesOf(state)
    .filter(({ ip }) => wanted === null || ip in wanted)
    .toSorted((a, b) => numberOf(a.ip) - numberOf(b.ip))
    .map(({ subnet, ip, device: { publicKey, ...device } }) => {
      const { latestHandshake, endpoint, received = 0, sent = 0 } = statuses.get(publicKey) ?? {}
      return {
        subnet,
        ip,
        ...device,
        lastHandshake: latestHandshake ? new Date(latestHandshake).toISOString() : null,
        remote: latestHandshake && endpoint ? endpointText(endpoint) : null,
        received,
        sent,
      }
    })
}
