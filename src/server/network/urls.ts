import { z } from 'zod'
import {
  SANDBOX_GATEWAY,
  type AddressInfo,
  type Binding,
  type Host,
  type HostnameInfo,
  type RangeBinding,
} from '../../package/abi/network.ts'
import { activeAddresses, gatewayOf, LOOPBACK_GATEWAY } from './addresses.ts'
import { bindingsIn, rangesIn } from './hosts.ts'

/** In the order in which they are listed. */
export const AddressKind = z.enum(['lan', 'mdns', 'domain', 'tunnel', 'plugin', 'loopback'])

export interface InterfaceUrl {
  interface: string
  url: string
  kind: z.output<typeof AddressKind>
  ssl: boolean
  /** The ports of this machine that it needs. None for a plugin's address. */
  ports: { first: number; count: number }
}

type UrlParts = Pick<AddressInfo, 'scheme' | 'sslScheme' | 'username' | 'suffix'>

const DEFAULT_PORTS = new Map([
  ['http', 80],
  ['ws', 80],
  ['https', 443],
  ['wss', 443],
  ['ssh', 22],
  ['dns', 53],
])

/** The same URL that the SDK gives a package for this address. */
export function urlOf(parts: UrlParts, { ssl, hostname, port, metadata }: HostnameInfo): string {
  const scheme = ssl ? parts.sslScheme : parts.scheme
  return [
    scheme ? `${scheme}://` : '',
    parts.username ? `${parts.username}@` : '',
    metadata.kind === 'ipv6' ? `[${hostname}]` : hostname,
    port === null || port === DEFAULT_PORTS.get(scheme ?? '') ? '' : `:${port}`,
    parts.suffix,
  ].join('')
}

/** Where people reach each interface of these hosts, the most useful address of each first. */
export function interfaceUrls(hosts: Record<string, Host>): InterfaceUrl[] {
  return [...bindingsIn(hosts), ...rangesIn(hosts)].flatMap((binding) =>
    interfacesOf(binding).flatMap(({ id, parts }) => urlsOf(id, parts, binding)),
  )
}

export function interfacesOf(binding: Binding | RangeBinding): { id: string; parts: UrlParts }[] {
  if ('interfaces' in binding) {
    return Object.values(binding.interfaces).map(({ id, addressInfo }) => ({
      id,
      parts: addressInfo,
    }))
  }
  if (!binding.interface) return []
  const { id, scheme } = binding.interface
  return [{ id, parts: { scheme, sslScheme: null, username: null, suffix: '' } }]
}

function urlsOf(id: string, parts: UrlParts, binding: Binding | RangeBinding): InterfaceUrl[] {
  const count = 'numberOfPorts' in binding ? binding.numberOfPorts : 1
  const urls = inListedOrder(activeAddresses(binding)).map((address) => ({
    interface: id,
    url: urlOf(parts, address),
    kind: kindOf(address),
    ssl: address.ssl,
    ports: { first: address.port ?? 0, count: address.metadata.kind === 'plugin' ? 0 : count },
  }))
  // A domain can be both public and private.
  return [...new Map(urls.map((row) => [row.url, row])).values()]
}

/** The most useful first. The sandboxes' gateway is of no use to people. */
export function inListedOrder(addresses: HostnameInfo[]): HostnameInfo[] {
  const rank = (address: HostnameInfo): number => AddressKind.options.indexOf(kindOf(address))
  return addresses
    .filter((address) => gatewayOf(address) !== SANDBOX_GATEWAY)
    .toSorted(
      (a, b) =>
        rank(a) - rank(b) || Number(b.ssl) - Number(a.ssl) || Number(a.public) - Number(b.public),
    )
}

export function kindOf({ metadata }: HostnameInfo): InterfaceUrl['kind'] {
  if (metadata.kind === 'plugin') return 'plugin'
  if (metadata.kind === 'mdns') return 'mdns'
  if (metadata.kind === 'public-domain' || metadata.kind === 'private-domain') return 'domain'
  if (metadata.gateway.startsWith('wg:')) return 'tunnel'
  return metadata.gateway === LOOPBACK_GATEWAY ? 'loopback' : 'lan'
}
