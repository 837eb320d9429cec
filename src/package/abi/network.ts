import { z } from 'zod'
import { Id, PackageId } from '../../core/ids.ts'
import { Label, Text } from './text.ts'

const MAX_RANGE_SIZE = 500
const MAX_ALPN_PROTOCOLS = 8
const MAX_CREDENTIALS = 32
const MAX_SECRET = 1024
const MAX_CERTIFICATE = 16 * 1024
const MAX_URL_PART = 4096
const MAX_PLUGIN_INFO = 4096

export { SANDBOX_GATEWAY } from './gateways.ts'

/** How packages name the server itself, and the host of its API and UI. */
export const SERVER_PACKAGE = 'start-os'
export const ADMIN_HOST = 'admin'

export const Port = z.int().min(1).max(65535)

/** Any preference is accepted, since one that cannot be granted is simply passed over. */
const PreferredPort = z.int().min(0).max(65535)

function orNull<T extends z.ZodType>(schema: T): z.ZodDefault<z.ZodNullable<T>> {
  return schema.nullable().default(null)
}

const withoutControls = (max: number): z.ZodString =>
  z
    .string()
    .max(max)
    .regex(/^\P{Cc}*$/u)

const Realm = orNull(withoutControls(256))

const Credential = z.object({
  username: withoutControls(256).regex(/^[^:]*$/),
  password: withoutControls(MAX_SECRET),
})

const ProxyAuth = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('bearer'),
    tokens: z.array(withoutControls(MAX_SECRET).min(1)).max(MAX_CREDENTIALS),
    realm: Realm,
  }),
  z.object({
    type: z.literal('basic'),
    credentials: z.array(Credential).max(MAX_CREDENTIALS),
    realm: Realm,
  }),
])
export type ProxyAuth = z.output<typeof ProxyAuth>

/** Every registered ALPN protocol fits this, whether it is given as text or as bytes. */
const AlpnProtocol = z
  .union([z.string(), z.array(z.int().min(0).max(255)).max(255)])
  .transform((name) => (typeof name === 'string' ? name : String.fromCharCode(...name)))
  .pipe(z.string().regex(/^[\w./+-]{1,64}$/))

const Alpn = z.union([
  z.literal('reflect'),
  z.object({ specified: z.array(AlpnProtocol).max(MAX_ALPN_PROTOCOLS) }),
])

const AddSslOptions = z.object({
  preferredExternalPort: PreferredPort,
  addXForwardedHeaders: z.boolean().default(false),
  alpn: orNull(Alpn),
  upstreamCertValidation: z
    .union([z.literal('disable'), z.object({ certificate: z.string().max(MAX_CERTIFICATE) })])
    .nullish(),
  auth: orNull(ProxyAuth),
})
export type AddSslOptions = z.output<typeof AddSslOptions>

export const BindOptions = z.object({
  preferredExternalPort: PreferredPort,
  /** Asks the edge to terminate TLS in front of the port. */
  addSsl: orNull(AddSslOptions),
  /** Null is plain text; `ssl: false` a protocol that is safe by itself; `ssl: true` is TLS. */
  secure: orNull(z.object({ ssl: z.boolean() })),
})
export type BindOptions = z.output<typeof BindOptions>

export const BindId = z.object({ id: Id, internalPort: Port })
export type BindId = z.output<typeof BindId>

export const BindParams = BindId.extend(BindOptions.shape)
export type BindParams = z.output<typeof BindParams>

export const BindRangeParams = z.object({
  id: Id,
  internalStartPort: Port,
  externalStartPort: Port,
  numberOfPorts: z.int().min(2).max(MAX_RANGE_SIZE),
})
export type BindRangeParams = z.output<typeof BindRangeParams>

const Scheme = orNull(z.string().regex(/^[a-z][a-z0-9+.-]{0,63}$/i))

const AddressInfo = z.object({
  username: orNull(withoutControls(MAX_URL_PART)),
  hostId: Id,
  internalPort: Port,
  scheme: Scheme,
  sslScheme: Scheme,
  suffix: withoutControls(MAX_URL_PART),
})
export type AddressInfo = z.output<typeof AddressInfo>

export const ServiceInterface = z.object({
  id: Id,
  name: Label,
  description: Text,
  masked: z.boolean(),
  addressInfo: AddressInfo,
  type: z.enum(['ui', 'p2p', 'api']),
})
export type ServiceInterface = z.output<typeof ServiceInterface>

const RangeServiceInterface = z.object({ id: Id, name: Label, description: Text, scheme: Scheme })

export const ExportRangeParams = RangeServiceInterface.extend({
  hostId: Id,
  internalStartPort: Port,
})
export type ExportRangeParams = z.output<typeof ExportRangeParams>

/** An address that a plugin, such as Tor, gives to a binding. A null package is the server. */
export const PluginHostnameInfo = z.object({
  packageId: orNull(PackageId),
  hostId: Id,
  internalPort: Port,
  ssl: z.boolean(),
  public: z.boolean(),
  hostname: z.string().regex(/^[\w.:-]{1,253}$/),
  port: orNull(Port),
  info: z
    .unknown()
    .default(null)
    .refine((info) => JSON.stringify(info).length <= MAX_PLUGIN_INFO),
})
export type PluginHostnameInfo = z.output<typeof PluginHostnameInfo>

export type HostnameMetadata =
  | { kind: 'ipv4'; gateway: string }
  | { kind: 'ipv6'; gateway: string; scopeId: number }
  | { kind: 'mdns'; gateways: string[] }
  | { kind: 'private-domain'; gateways: string[] }
  | { kind: 'public-domain'; gateway: string }
  | {
      kind: 'plugin'
      /** The plugin. */
      packageId: string
      removeAction: string | null
      overflowActions: string[]
      info: unknown
    }

/** One way to reach a binding. */
export interface HostnameInfo {
  ssl: boolean
  public: boolean
  hostname: string
  port: number | null
  metadata: HostnameMetadata
}

export interface Addresses {
  /** The public IP addresses that are on, as `ip:port`. The SDK passes over other entries. */
  enabled: string[]
  /** The other addresses that are off. */
  disabled: [hostname: string, port: number][]
  guaWan: string[]
  available: HostnameInfo[]
}

export interface Binding {
  enabled: boolean
  options: BindOptions
  net: { assignedPort: number | null; assignedSslPort: number | null }
  addresses: Addresses
  interfaces: Record<string, ServiceInterface>
}

export interface RangeBinding {
  enabled: boolean
  externalStartPort: number
  numberOfPorts: number
  addresses: Addresses
  interface: z.output<typeof RangeServiceInterface> | null
}

/** What the router in front of a gateway must forward for a public address to work. */
export interface PortForward {
  src: string
  dst: string
  gateway: string
  count: number
}

/** Ports that share their domains. Bindings and ranges are keyed by their (first) internal port. */
export interface Host {
  bindings: Record<string, Binding>
  bindingRanges: Record<string, RangeBinding>
  publicDomains: Record<string, { gateway: string; acme: string | null }>
  /** The gateways of each domain. */
  privateDomains: Record<string, string[]>
  portForwards: PortForward[]
}
