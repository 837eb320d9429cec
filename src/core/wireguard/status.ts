import type { WireguardPeer } from './config.ts'
import { readEndpoint } from './values.ts'

export interface PeerStatus {
  publicKey: string
  /** Where packets are sent now. The host is an IP address. */
  endpoint: WireguardPeer['endpoint']
  /** Milliseconds since 1970, or null before the first handshake. */
  latestHandshake: number | null
  /** Bytes. */
  received: number
  sent: number
}

export interface DeviceStatus {
  listenPort: number
  peers: PeerStatus[]
}

/** Reads what `wg show <link> dump` prints, and keeps none of its secrets. */
export function parseDump(dump: string): DeviceStatus {
  const [own = [], ...peers] = dump
    .trim()
    .split('\n')
    .map((line) => line.split('\t'))
  return {
    listenPort: Number(own[2]),
    peers: peers.map(([publicKey = '', , endpoint = '', , handshake, received, sent]) => ({
      publicKey,
      endpoint: readEndpoint(endpoint),
      latestHandshake: handshake === '0' ? null : Number(handshake) * 1000,
      received: Number(received),
      sent: Number(sent),
    })),
  }
}
