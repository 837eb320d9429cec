import { CroftError } from '../../../core/error.ts'
import type { WireguardConfig } from '../../../core/wireguard/config.ts'
import { parseWireguard } from '../../../core/wireguard/parse.ts'
import { endpointText } from '../../../core/wireguard/values.ts'
import type { GatewayType } from '../state.ts'
import { mainPeer } from './imported.ts'
import { t } from './messages.ts'
import { isV4 } from './networks.ts'

/** Seconds. It keeps a router's NAT open, and brings the handshakes that show the peer is there. */
const KEEPALIVE = 25
const LEAST_IPV6_MTU = 1280
/** How the files of a tunnel that forwards ports name themselves in a comment. */
const TUNNEL = /\b(croft tunnel|start-?tunnel)\b/i

export interface GatewayFile {
  config: WireguardConfig
  endpoint: string
  host: string
  /** What the file seems to be for. */
  type: GatewayType
  ignored: string[]
}

/** Reads a WireGuard file, and refuses one that cannot be a gateway's. */
export function readGatewayFile(text: string): GatewayFile {
  const { config, ignored, comments } = parseWireguard(text)
  const peer = mainPeer(config)
  if (!peer?.endpoint) throw new CroftError('InvalidRequest', t('gateway.no-endpoint'))
  if (peer.allowedIps.length === 0) {
    throw new CroftError('InvalidRequest', t('gateway.no-allowed-ips'))
  }
  if (!config.addresses.some(isV4)) throw new CroftError('InvalidRequest', t('gateway.no-address'))

  peer.keepalive ??= KEEPALIVE
  if (config.mtu !== null && config.mtu < LEAST_IPV6_MTU) {
    config.addresses = config.addresses.filter(isV4)
  }
  return {
    config,
    endpoint: endpointText(peer.endpoint),
    host: peer.endpoint.host,
    type: comments.some((line) => TUNNEL.test(line)) ? 'inbound-outbound' : 'outbound-only',
    ignored,
  }
}
