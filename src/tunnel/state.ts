import type { Locale } from '../core/i18n/locale.ts'
import type { AuthState } from '../server/auth/state.ts'
import type { Store } from '../sync/server/index.ts'

export interface Device {
  name: string
  /** Only a `server` can be the target of a port forward. */
  kind: 'client' | 'server'
  /** Whether it may reach the internet through the tunnel. A server always may. */
  allTraffic: boolean
  publicKey: string
}

/** Who answers what a subnet's devices ask of its first address. */
export type SubnetDns =
  { mode: 'default' } | { mode: 'device'; deviceIp: string } | { mode: 'custom'; servers: string[] }

export interface Subnet {
  name: string
  dns: SubnetDns
  /** By IP address. */
  devices: Record<string, Device>
}

export interface PortForward {
  protocol: 'tcp' | 'udp' | 'both'
  externalPort: number
  /** How many ports in a row, from `externalPort` and from `targetPort`. */
  count: number
  targetIp: string
  targetPort: number
  label: string | null
  enabled: boolean
}

export interface Problem {
  kind: 'endpoint' | 'subnet' | 'port' | 'machine'
  /** The cause and the way out. */
  message: string
}

/** What a signed-in client may read. */
export interface TunnelPublicState {
  ui: Record<string, unknown>
  serverInfo: { name: string; version: string; language: Locale | null; caFingerprint: string }
  wg: {
    port: number
    publicKey: string
    /** The name or address in the devices' configs. Null while the machine has no address. */
    endpoint: string | null
    /** The owner's choice. Without one, `endpoint` follows the machine's address. */
    chosenEndpoint: string | null
    /** By network, such as `10.59.0.0/24`. The tunnel has the first address of each. */
    subnets: Record<string, Subnet>
  }
  /** By source: the first port, such as `443/tcp`, or `443` for both protocols. */
  portForwards: Record<string, PortForward>
  problems: Problem[]
}

export interface TunnelState {
  public: TunnelPublicState
  private: {
    auth: AuthState
    privateKey: string
    /** By IP address. A device's own key is kept so that its config can be shown again. */
    deviceKeys: Record<string, { privateKey: string; presharedKey: string }>
    /** By public key: where each device was at the last shutdown, so that the tunnel can call it back. */
    remotes: Record<string, { host: string; port: number }>
    /** The machine's interfaces that forward packets for the tunnel's sake alone. */
    borrowed: string[]
  }
}

export type TunnelStore = Store<TunnelState>
