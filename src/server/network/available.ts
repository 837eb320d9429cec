import { isIPv4 } from 'node:net'
import { isPrivateAddress } from '../../core/ip/private.ts'
import type {
  Addresses,
  Binding,
  Host,
  HostnameInfo,
  HostnameMetadata,
  RangeBinding,
} from '../../package/abi/network.ts'
import { socketOf } from '../../package/abi/switches.ts'
import { findEntry } from '../services/state.ts'
import type { State } from '../state/model.ts'
import { adminPortsOf } from './admin.ts'
import { allBindings, allHosts, plainGoesAnywhere, type OwnedHost } from './hosts.ts'
import { forwardTarget, lanGateways, localAddresses, type LocalAddress } from './local-addresses.ts'
import { sharerOf } from './shared-port.ts'

/** An IP address or a name under which the machine is reached. */
interface Source {
  hostname: string
  public: boolean
  metadata: HostnameMetadata
  /** Sandboxes have IPv4 alone, and only the edge can bridge the two families. */
  hasIpv4: boolean
  /** Whether plain text may be served on it. */
  secure: boolean
  /** Whether plain HTTP to the server is of use there: for its certificate, and to be sent on. */
  isDirect: boolean
}

/** Every binding's record of addresses, with what it should list now. */
export function availableIn(state: State): [Addresses, HostnameInfo[]][] {
  const locals = localAddresses(state)
  const shared = [
    ...ownSources(locals),
    ...wanSources(state, locals),
    ...mdnsSources(state, locals),
  ]
  return allHosts(state).flatMap((owned) => {
    const sources = [...shared, ...domainSources(owned.host, locals)]
    return allBindings(owned.host).map((binding): [Addresses, HostnameInfo[]] => [
      binding.addresses,
      [
        ...sources.flatMap((source) => entriesOf(state, owned, binding, source)),
        ...binding.addresses.available.filter(
          ({ metadata }) => metadata.kind === 'plugin' && findEntry(state, metadata.packageId),
        ),
      ],
    ])
  })
}

function entriesOf(
  state: State,
  { packageId }: OwnedHost,
  binding: Binding | RangeBinding,
  source: Source,
): HostnameInfo[] {
  const { hostname, metadata } = source
  const at = (port: number, ssl: boolean): HostnameInfo => ({
    ssl,
    public: source.public,
    hostname,
    port,
    metadata: structuredClone(metadata),
  })
  if (!('net' in binding)) return source.hasIpv4 ? [at(binding.externalStartPort, false)] : []

  const { assignedPort } = binding.net
  const { secure } = binding.options
  const goesAnywhere = plainGoesAnywhere(binding.options)
  const carriesPlain =
    packageId === null ? source.isDirect : source.hasIpv4 && (goesAnywhere || source.secure)
  return [
    ...tlsPorts(state, binding, source).map((port) => at(port, true)),
    ...(assignedPort !== null && carriesPlain ? [at(assignedPort, secure?.ssl ?? false)] : []),
  ]
}

function tlsPorts(state: State, binding: Binding, { hostname, metadata }: Source): number[] {
  const own = binding.net.assignedSslPort
  if (own === null) return []
  const isDomain = metadata.kind === 'public-domain' || metadata.kind === 'private-domain'
  const shared = adminPortsOf(state)?.https ?? own
  if (!isDomain || shared === own || sharerOf(state, hostname) !== binding) return [own]
  return binding.addresses.enabled.includes(socketOf(hostname, own)) ? [own, shared] : [shared]
}

function ownSources(locals: LocalAddress[]): Source[] {
  return locals.map(({ address, gateway, scopeId, secure, public: isPublic }) => ({
    hostname: address,
    public: isPublic,
    metadata: isIPv4(address) ? { kind: 'ipv4', gateway } : { kind: 'ipv6', gateway, scopeId },
    hasIpv4: isIPv4(address),
    secure,
    isDirect: true,
  }))
}

/** The addresses of the routers and tunnels in front of the machine. */
function wanSources(state: State, locals: LocalAddress[]): Source[] {
  const { gateways } = state.public.serverInfo.network
  return Object.entries(gateways).flatMap(([gateway, { ipInfo }]) => {
    const { wanIp } = ipInfo
    if (wanIp === null || isPrivateAddress(wanIp) || !forwardTarget(locals, gateway)) return []
    if (locals.some(({ address }) => address === wanIp)) return []
    const metadata = { kind: 'ipv4', gateway } as const
    return {
      hostname: wanIp,
      public: true,
      metadata,
      hasIpv4: true,
      secure: false,
      isDirect: false,
    }
  })
}

function mdnsSources(state: State, locals: LocalAddress[]): Source[] {
  const { name } = state.public.serverInfo.network.mdns
  return name === null ? [] : privateName(name, 'mdns', lanGateways(state), locals)
}

function domainSources(host: Host, locals: LocalAddress[]): Source[] {
  const privates = Object.entries(host.privateDomains).flatMap(([hostname, gateways]) =>
    privateName(hostname, 'private-domain', gateways, locals),
  )
  const publics = Object.entries(host.publicDomains).flatMap(([hostname, { gateway }]) => {
    if (!locals.some((local) => local.gateway === gateway)) return []
    const metadata = { kind: 'public-domain', gateway } as const
    const hasIpv4 = forwardTarget(locals, gateway) !== undefined
    return { hostname, public: true, metadata, hasIpv4, secure: false, isDirect: false }
  })
  return [...privates, ...publics]
}

function privateName(
  hostname: string,
  kind: 'mdns' | 'private-domain',
  wanted: string[],
  locals: LocalAddress[],
): Source[] {
  const there = locals.filter((local) => wanted.includes(local.gateway) && !local.public)
  if (there.length === 0) return []
  const metadata = { kind, gateways: [...new Set(there.map(({ gateway }) => gateway))] }
  const hasIpv4 = there.some(({ address }) => isIPv4(address))
  return [{ hostname, public: false, metadata, hasIpv4, secure: false, isDirect: true }]
}
