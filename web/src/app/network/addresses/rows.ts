import { LOOPBACK_GATEWAY } from '#src/package/abi/gateways'
import type { HostnameInfo, HostnameMetadata } from '#src/package/abi/network'
import { canSwitch, gatewayOf, isInternal, isIp, isOn, socketOf } from '#src/package/abi/switches'
import { hostnameOf, isLoopback } from '../../session/loopback.ts'
import type { Door } from '../host-view.ts'

/** Within what is private or public: names before numbers. */
const KINDS: HostnameMetadata['kind'][] = [
  'mdns',
  'private-domain',
  'public-domain',
  'ipv4',
  'ipv6',
  'plugin',
]

export interface AddressRow {
  address: HostnameInfo
  /** Without the user name and path of an interface, which may be secret. */
  text: string
  on: boolean
  switchable: boolean
  /** Whether its switch opens anything to the internet. A domain's two kinds share one. */
  opens: boolean
}

/** The addresses on one gateway, or those that one plugin gives. */
export interface AddressGroup {
  source: 'gateway' | 'plugin'
  id: string
  rows: AddressRow[]
}

/** In the order of `gateways`, and then the plugins. A name is in the group of each of its gateways. */
export function groupsOf(door: Door, gateways: string[]): AddressGroup[] {
  const rows = rowsOf(door).filter(({ address }) => !isInternal(address))
  const group = (source: AddressGroup['source'], id: string): AddressGroup => ({
    source,
    id,
    rows: rows.filter(({ address }) =>
      source === 'plugin' ? pluginOf(address) === id : gatewaysOf(address).includes(id),
    ),
  })
  const plugins = new Set(rows.flatMap(({ address }) => pluginOf(address) ?? []))
  return [
    ...gateways.map((id) => group('gateway', id)),
    ...[...plugins].map((id) => group('plugin', id)),
  ].filter(({ rows }) => rows.length > 0)
}

export function loopbackRowsOf(door: Door): AddressRow[] {
  return rowsOf(door).filter(({ address }) => gatewayOf(address) === LOOPBACK_GATEWAY)
}

function rowsOf(door: Door): AddressRow[] {
  const { addresses } = door.binding
  const rank = ({ metadata }: HostnameInfo): number => KINDS.indexOf(metadata.kind)
  return addresses.available
    .toSorted((a, b) => Number(a.public) - Number(b.public) || rank(a) - rank(b))
    .map((address) => ({
      address,
      text: textOf(door, address),
      on: isOn(address, addresses),
      switchable: canSwitch(address, addresses),
      opens: addresses.available.some(
        (twin) => twin.public && twin.hostname === address.hostname && twin.port === address.port,
      ),
    }))
}

function textOf(door: Door, { ssl, hostname, port }: HostnameInfo): string {
  const scheme = ssl ? door.sslScheme : door.scheme
  const isUsual = port === null || ['http:80', 'https:443'].includes(`${scheme ?? ''}:${port}`)
  const socket = socketOf(hostname, port)
  return `${scheme ? `${scheme}://` : ''}${isUsual ? socket.replace(/:\d+$/, '') : socket}`
}

function gatewaysOf({ metadata }: HostnameInfo): string[] {
  if ('gateways' in metadata) return metadata.gateways
  return 'gateway' in metadata ? [metadata.gateway] : []
}

function pluginOf({ metadata }: HostnameInfo): string | null {
  return metadata.kind === 'plugin' ? metadata.packageId : null
}

/** Whether `page` is at this address of the server. A router may have changed the port. */
export function isAt(page: URL, { hostname, ssl }: HostnameInfo): boolean {
  return hostname === hostnameOf(page) && ssl === (page.protocol === 'https:')
}

/** Whether `page` may stop working without this address, one of the server's `available`. */
export function mayNeed(page: URL, address: HostnameInfo, available: HostnameInfo[]): boolean {
  if (isAt(page, address)) return true
  if (isLoopback(page.hostname) || !isIp(address)) return false
  if (address.ssl !== (page.protocol === 'https:')) return false
  const way = available.find((one) => isAt(page, one))
  // A name that the server does not know, such as one from the router, may lead to any of them.
  if (!way) return true
  return (
    way.metadata.kind === 'mdns' &&
    !address.public &&
    gatewaysOf(way).includes(gatewayOf(address) ?? '')
  )
}
