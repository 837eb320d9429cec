/** An Ethernet's 1500 bytes, less the headers of IPv6, UDP and WireGuard. */
export const DEFAULT_MTU = 1420

/** What Croft keeps of a WireGuard file. Nothing in it is a command. Keys are in base64. */
export interface WireguardConfig {
  privateKey: string
  /** As `ip/prefix`. */
  addresses: string[]
  /** IP addresses. */
  dns: string[]
  mtu: number | null
  listenPort: number | null
  peers: WireguardPeer[]
}

export interface WireguardPeer {
  publicKey: string
  presharedKey: string | null
  /** As `ip/prefix`. */
  allowedIps: string[]
  endpoint: { host: string; port: number } | null
  /** Seconds. */
  keepalive: number | null
}
