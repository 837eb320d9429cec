import { isIP, isIPv4 } from 'node:net'
import { isDeepStrictEqual } from 'node:util'
import {
  SANDBOX_GATEWAY,
  type Addresses,
  type Binding,
  type Host,
  type HostnameInfo,
  type PortForward,
  type RangeBinding,
} from '../../package/abi/network.ts'
import { findEntry } from '../services/state.ts'
import type { State } from '../state/model.ts'
import { allHosts } from './hosts.ts'

export const LOOPBACK_GATEWAY = 'lo'

const UNIQUE_LOCAL = /^f[cd][0-9a-f]{2}:/

/** An address of the machine on which services are offered. */
export interface LocalAddress {
  address: string
  gateway: string
  scopeId: number
  /** Whether plain text may be served on it. */
  secure: boolean
}

/** Every address of every gateway that `--listen` leaves, IPv4 first. */
export function localAddresses(state: State): LocalAddress[] {
  const { listen } = state.private.network
  const all = Object.entries(state.public.serverInfo.network.gateways).flatMap(
    ([gateway, { secure, ipInfo }]) =>
      ipInfo.subnets.map((subnet) => ({
        address: subnet.replace(/\/\d+$/, ''),
        gateway,
        scopeId: ipInfo.scopeId,
        secure,
      })),
  )
  return all
    .filter((local) => isOffered(local, listen))
    .toSorted((a, b) => Number(isIPv4(b.address)) - Number(isIPv4(a.address)))
}

function isOffered({ address, gateway }: LocalAddress, listen: string | null): boolean {
  if (gateway === SANDBOX_GATEWAY || address === listen) return true
  if (listen !== null) return address === '127.0.0.1' && !listen.startsWith('127.')
  // No router stands between the internet and a global IPv6 address.
  return isIPv4(address) || address === '::1' || UNIQUE_LOCAL.test(address)
}

/** Brings the addresses of every binding in line with its ports and with the gateways. */
export function refreshAddresses(draft: State): void {
  for (const [addresses, available] of derive(draft)) addresses.available = available
  for (const { host } of allHosts(draft)) host.portForwards = portForwardsOf(draft, host)
}

export function addressesAreCurrent(state: State): boolean {
  return (
    derive(state).every(([addresses, available]) =>
      isDeepStrictEqual(addresses.available, available),
    ) &&
    allHosts(state).every(({ host }) =>
      isDeepStrictEqual(host.portForwards, portForwardsOf(state, host)),
    )
  )
}

function derive(state: State): [Addresses, HostnameInfo[]][] {
  const locals = localAddresses(state)
  const fromPlugins = ({ available }: Addresses): HostnameInfo[] =>
    available.filter(
      ({ metadata }) => metadata.kind === 'plugin' && findEntry(state, metadata.packageId),
    )

  return allHosts(state).flatMap(({ packageId, host }): [Addresses, HostnameInfo[]][] => [
    ...Object.values(host.bindings).map((binding): [Addresses, HostnameInfo[]] => [
      binding.addresses,
      [
        ...withDomains(host, ofBinding(binding, locals, packageId === null)),
        ...fromPlugins(binding.addresses),
      ],
    ]),
    ...Object.values(host.bindingRanges).map((range): [Addresses, HostnameInfo[]] => [
      range.addresses,
      withDomains(host, ofRange(range, locals)),
    ]),
  ])
}

function ofBinding(binding: Binding, locals: LocalAddress[], isAdmin: boolean): HostnameInfo[] {
  const { assignedPort, assignedSslPort } = binding.net
  const { secure, addSsl } = binding.options
  // On the LAN, the plain port would be a way around the gate.
  const goesAnywhere = secure !== null && !addSsl?.auth
  // Sandboxes have IPv4 alone, and only the edge can bridge the two families.
  const carriesPlain = (local: LocalAddress): boolean =>
    isAdmin || (isIPv4(local.address) && (goesAnywhere || local.secure))

  return locals.flatMap((local) => [
    ...(assignedSslPort === null ? [] : [entry(local, assignedSslPort, true)]),
    ...(assignedPort === null || !carriesPlain(local)
      ? []
      : [entry(local, assignedPort, secure?.ssl ?? false)]),
  ])
}

function ofRange(range: RangeBinding, locals: LocalAddress[]): HostnameInfo[] {
  return locals
    .filter(({ address }) => isIPv4(address))
    .map((local) => entry(local, range.externalStartPort, false))
}

/** A domain leads to its gateway, so it has the ports that the gateway's IPv4 address has. */
function withDomains(host: Host, addresses: HostnameInfo[]): HostnameInfo[] {
  const domains = Object.entries(host.publicDomains).flatMap(([hostname, { gateway }]) => {
    const there = addresses.filter(
      (one) => one.metadata.kind === 'ipv4' && gatewayOf(one) === gateway,
    )
    const metadata = { kind: 'public-domain', gateway } as const
    return there
      .filter((one) => one.hostname === there[0]?.hostname)
      .map(({ ssl, port }) => ({ ssl, public: true, hostname, port, metadata: { ...metadata } }))
  })
  return [...addresses, ...domains]
}

/** What routers must forward for the host's domains to work. Packages check this too. */
function portForwardsOf(state: State, host: Host): PortForward[] {
  const bindings = [...Object.values(host.bindings), ...Object.values(host.bindingRanges)]
  const forwards = bindings.flatMap((binding) =>
    activeAddresses(binding).flatMap(({ metadata, port }) => {
      if (metadata.kind !== 'public-domain' || port === null) return []
      const { gateway } = metadata
      const local = localAddresses(state).find((one) => one.gateway === gateway)
      const wanIp = state.public.serverInfo.network.gateways[gateway]?.ipInfo.wanIp ?? '0.0.0.0'
      const count = 'numberOfPorts' in binding ? binding.numberOfPorts : 1
      return local
        ? [{ src: `${wanIp}:${port}`, dst: `${local.address}:${port}`, gateway, count }]
        : []
    }),
  )
  return [...new Map(forwards.map((one) => [one.dst, one])).values()]
}

function entry(local: LocalAddress, port: number, ssl: boolean): HostnameInfo {
  const { address, gateway, scopeId } = local
  return {
    ssl,
    public: false,
    hostname: address,
    port,
    metadata: isIPv4(address) ? { kind: 'ipv4', gateway } : { kind: 'ipv6', gateway, scopeId },
  }
}

/** The addresses that answer. Without an interface, a binding is for this machine alone. */
export function activeAddresses(binding: Binding | RangeBinding): HostnameInfo[] {
  if (!binding.enabled) return []
  const { available, disabled } = binding.addresses
  const exported =
    'interfaces' in binding ? Object.keys(binding.interfaces).length > 0 : !!binding.interface
  const isDisabled = ({ hostname, port }: HostnameInfo): boolean =>
    disabled.some((off) => off[0] === hostname && off[1] === (port ?? 0))
  return available.filter((address) => isInternal(address) || (exported && !isDisabled(address)))
}

/** Null for a name that is on several gateways, or on none. */
export function gatewayOf({ metadata }: HostnameInfo): string | null {
  return 'gateway' in metadata ? metadata.gateway : null
}

function isInternal(address: HostnameInfo): boolean {
  const gateway = gatewayOf(address)
  return gateway === LOOPBACK_GATEWAY || gateway === SANDBOX_GATEWAY
}

/** The machine's addresses on which `port` of this binding answers. */
export function servedOn(binding: Binding | RangeBinding, port: number): string[] {
  const served = activeAddresses(binding).filter(
    (address) =>
      address.port === port && gatewayOf(address) !== null && isIP(address.hostname) !== 0,
  )
  return [...new Set(served.map(({ hostname }) => hostname))]
}
