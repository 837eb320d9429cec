import type { WireguardConfig } from '../../core/wireguard/config.ts'
import type { Addresses, Host, ProxyAuth } from '../../package/abi/network.ts'

export type GatewayType = 'inbound-outbound' | 'outbound-only'

/** One of the machine's network interfaces, in the shape of StartOS's `NetworkInterfaceInfo`. */
export interface Gateway {
  name: string | null
  /** Whether plain text may be served on it. */
  secure: boolean
  type: GatewayType
  ipInfo: {
    /** The link. For an imported gateway, this is not its id. */
    name: string
    scopeId: number
    deviceType: 'ethernet' | 'wireless' | 'bridge' | 'wireguard' | 'loopback'
    /** The machine's own addresses, as `ip/prefix`. */
    subnets: string[]
    /** The router's addresses. */
    lanIp: string[]
    /** The IPv4 address at which the internet reaches this gateway, if that is known. */
    wanIp: string | null
  }
}

/** What the owner has said of a gateway. It is kept while the interface is away. */
export interface GatewaySettings {
  name: string | null
  wanIp: string | null
}

/** A gateway that the owner has imported. Its keys are in the private state. */
export interface WireguardGateway {
  type: GatewayType
  /** The peer, as `host:port`. */
  endpoint: string
  /** The address that its host had when it was last found. */
  endpointAddress?: string
  status: 'connecting' | 'up' | 'down'
  /** Since when it has had this status. */
  since: string
  /** Why it is down, in the server's language. */
  problem: string | null
}

export interface AcmeProvider {
  contact: string[]
  /** PEM, for a directory whose own certificate the machine does not trust. */
  caCertificate: string | null
}

/** How the latest order of a domain's certificate went. */
export interface CertificateOrder {
  status: 'ordering' | 'issued' | 'failed'
  at: string
  error: string | null
  /** When it is ordered again: to renew the certificate, or after a failure. */
  next: string | null
}

export interface MdnsInfo {
  /** The owner's choice of a first label. Without one, it is the machine's. */
  wanted: string | null
  /** What is answered for, such as `croft.local`. Null while nothing is. */
  name: string | null
}

/** What the owner lets a service reach, besides its dependencies. */
export interface Isolation {
  lan: boolean
  internet: boolean
  /** The services to which it may open connections. */
  allowed: string[]
}

export interface NetworkInfo {
  /** The ports and addresses of the server's own API and UI. */
  host: Host
  gateways: Record<string, Gateway>
  gatewaySettings: Record<string, GatewaySettings>
  /** By id, `wg:<n>`, which no interface can have for its name. */
  wireguard: Record<string, WireguardGateway>
  /** The way out for every service that has none of its own. Null is the machine's. */
  defaultOutbound: string | null
  /** Whether the machine's own programs take `defaultOutbound` too. */
  machineOutbound: boolean
  /** By the URL of its directory. */
  acme: Record<string, AcmeProvider>
  /** By domain. */
  orders: Record<string, CertificateOrder>
  mdns: MdnsInfo
}

/** A package's place in the subnet, from its first sandbox until it is uninstalled. */
export interface Link {
  slot: number
  /** Counts the package's sandboxes, so that others can wait for the next one. */
  generation: number
}

export interface AdminPorts {
  http: number
  https: number
}

export interface NetworkState {
  /** The sandboxes' IPv4 /24. */
  subnet: string
  /** The one address that the owner chose to serve on, besides loopback. */
  listen: string | null
  /** The admin ports that the server last chose by itself. */
  adminPorts: AdminPorts | null
  /** The gateway of the machine's default route. */
  defaultGateway: string | null
  /** The machine's interfaces on which forwarding was off until this server turned it on. */
  forwarding: string[]
  links: Record<string, Link>
  /** The packages whose sandboxes have a link now. */
  connected: string[]
  /** The secrets of the gates in front of bindings, by package and then `<host>:<internal port>`. */
  proxyAuth: Record<string, Record<string, ProxyAuth>>
  /** By the gateway's id. */
  wireguard: Record<string, WireguardConfig>
  /** Whether the server once answered anyone under any name, and its owner is yet to be told. */
  upgradeNoticeDue: boolean
}

export const DEFAULT_SUBNET = '10.0.3.0/24'

export function initialNetworkInfo(): NetworkInfo {
  return {
    host: emptyHost(),
    gateways: {},
    gatewaySettings: {},
    wireguard: {},
    defaultOutbound: null,
    machineOutbound: false,
    acme: {},
    orders: {},
    mdns: { wanted: null, name: null },
  }
}

export function initialNetworkState(): NetworkState {
  return {
    subnet: DEFAULT_SUBNET,
    listen: null,
    adminPorts: null,
    defaultGateway: null,
    forwarding: [],
    links: {},
    connected: [],
    proxyAuth: {},
    wireguard: {},
    upgradeNoticeDue: false,
  }
}

export function emptyHost(): Host {
  return {
    bindings: {},
    bindingRanges: {},
    publicDomains: {},
    privateDomains: {},
    portForwards: [],
  }
}

export function emptyAddresses(): Addresses {
  return { enabled: [], disabled: [], guaWan: [], available: [] }
}
