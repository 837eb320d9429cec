import { CroftError } from '../../core/error.ts'
import { renderWgQuick } from '../../core/wireguard/render.ts'
import { gatewayOf, prefixOf } from '../ipv4.ts'
import type { TunnelState } from '../state.ts'
import { deviceAt, keysOf, type Placed, type Which } from './devices.ts'
import { t } from './messages.ts'

/** Seconds. Shorter than the time for which routers remember a UDP flow. */
const KEEPALIVE = 25

/** The file for wg-quick, the WireGuard apps and a Croft server, which knows it by its first line. */
export function configFile(state: TunnelState, which: Which): string {
  const placed = deviceAt(state, which)
  const { endpoint, port, publicKey } = state.public.wg
  if (endpoint === null) throw new CroftError('InvalidRequest', t('device.no-endpoint'))
  const { privateKey, presharedKey } = keysOf(state, placed.ip)
  const tunnel = {
    publicKey,
    presharedKey,
    allowedIps: routesOf(placed),
    endpoint: { host: endpoint, port },
    keepalive: KEEPALIVE,
  }
  const config = {
    privateKey,
    addresses: [`${placed.ip}/${prefixOf(placed.subnet)}`],
    // Whoever answers there, so that the choice can change without a new file.
    dns: [gatewayOf(placed.subnet)],
    mtu: null,
    listenPort: null,
    peers: [tunnel],
  }
  return renderWgQuick(config, ['Croft tunnel'])
}

function routesOf({ subnet, device }: Placed): string[] {
  // WireGuard drops what comes from any other address, and a server's clients may be anywhere.
  if (device.kind === 'server') return ['0.0.0.0/0']
  // The tunnel carries no IPv6, but a phone must not send that past it either.
  return device.allTraffic ? ['0.0.0.0/0', '::/0'] : [subnet]
}
