import { isIP } from 'node:net'
import type { AddSslOptions, Binding, Host } from '../../package/abi/network.ts'
import type { State } from '../state/model.ts'
import { activeAddresses } from './addresses.ts'
import { adminPortsOf } from './admin.ts'
import { isHttp } from './edge/backend.ts'
import type { Listener, ServiceTarget } from './edge/plan.ts'
import { exposuresOf, type Exposure } from './exposures.ts'
import { gateOf } from './gates.ts'
import { allHosts, type BindingRef } from './hosts.ts'
import { certifiableNames } from './names.ts'
import { packageAddress } from './subnet.ts'

/** The machine's addresses come first, so no plugin can crowd them out of a certificate. */
const MAX_NAMES = 128

export interface OwnedListener extends Listener {
  /** Null for the server's own. */
  packageId: string | null
}

/** What the edge needs of ACME for one domain. */
export interface DomainCredentials {
  /** Of the account. Null if its key cannot be stored. */
  thumbprint: string | null
  /** PEM: the chain and the key. Null until an order has succeeded. */
  certificate: string | null
}

/** One port of a binding, or the two that its domains may have, and where they lead. */
interface Offer extends Pick<OwnedListener, 'id' | 'packageId' | 'target'> {
  binding: Binding
  exposures: Exposure[]
}

/** What the edge should serve: the admin ports, and every port for which a package wants TLS. */
export function listenersOf(
  state: State,
  acme: ReadonlyMap<string, DomainCredentials> = new Map(),
): OwnedListener[] {
  const hosts = allHosts(state)
  const domains = new Set(hosts.flatMap(({ host }) => domainsOf(host)))
  const offers = hosts.flatMap(({ packageId, hostId, host }) =>
    Object.entries(host.bindings).flatMap(([internalPort, binding]) =>
      offersOf(state, { packageId, hostId, internalPort: +internalPort }, binding),
    ),
  )
  const ofDomains = offers.flatMap((offer) => domainListeners(offer, domains, acme))
  const redirects = redirectsOf(state, ofDomains, acme)
  const ofAddresses = offers.flatMap((offer) => addressListeners(offer, domains, redirects))
  return [...ofAddresses, ...ofDomains, ...redirects]
}

function domainsOf({ publicDomains, privateDomains }: Host): string[] {
  return Object.keys({ ...publicDomains, ...privateDomains })
}

function offersOf(state: State, ref: BindingRef, binding: Binding): Offer[] {
  const { packageId, hostId, internalPort } = ref
  const { addSsl } = binding.options
  if (binding.net.assignedSslPort === null || addSsl === null) return []
  const all = exposuresOf(state, binding)
  const plain = all.filter(({ port }) => port === binding.net.assignedPort)
  const offer = { packageId, binding, exposures: all.filter((one) => !plain.includes(one)) }

  if (packageId === null) {
    const target = { kind: 'api' } as const
    return [
      { ...offer, id: 'admin-https', target },
      { ...offer, id: 'admin-http', target, exposures: plain },
    ]
  }
  const target = serviceTarget(state, { ...ref, packageId }, binding, addSsl)
  return target ? [{ ...offer, id: `${packageId}/${hostId}/${internalPort}`, target }] : []
}

/**
 * One listener for the private addresses and `.local`, and one for each gateway's public addresses,
 * so that no certificate tells what else the server is called.
 */
function addressListeners(
  { id, packageId, target, binding, exposures }: Offer,
  domains: ReadonlySet<string>,
  redirects: Listener[],
): OwnedListener[] {
  const redirected = redirects.flatMap(({ hosts }) => hosts?.served ?? [])
  // A private domain of the server's that has no HTTPS to be sent to keeps its plain port.
  const belongs = ({ hostname, ssl, ...one }: Exposure): boolean =>
    !domains.has(hostname) || (!ssl && !one.public && !redirected.includes(hostname))
  const own = exposures.filter(belongs)

  return groupsOf(own, (one) => (one.public ? `${id} public ${one.gateway}` : id)).map(
    ([id, { port, ssl, public: isPublic }, group]) => {
      // The WAN IP too: a client at home that uses it looks like one that uses the LAN's address.
      const served = unique((isPublic ? group : own).map(({ hostname }) => hostname))
      const lent = pluginNames(packageId, binding).filter((name) => !domains.has(name))
      const names = isPublic ? served : unique(['localhost', ...served, ...lent])
      const refused = binding.addresses.available
        .filter(({ metadata }) => metadata.kind === 'mdns' || metadata.kind === 'private-domain')
        .map(({ hostname }) => hostname)
        .filter((name) => !served.includes(name))
      return {
        ...{ id, packageId, port, target, public: isPublic },
        addresses: addressesOf(group),
        nameless: addressesOf(group.filter(({ hostname }) => isIP(hostname))),
        ...(ssl
          ? { tls: { names: names.slice(0, MAX_NAMES) } }
          : { tls: null, hosts: { served, refused: unique(refused) } }),
      }
    },
  )
}

function pluginNames(packageId: string | null, binding: Binding): string[] {
  const certifiable = certifiableNames(packageId, binding)
  return activeAddresses(binding)
    .filter(({ metadata }) => metadata.kind === 'plugin')
    .map(({ hostname }) => hostname.toLowerCase())
    .filter((name) => certifiable.includes(name))
}

/** A name that is both a public and a private domain on a gateway is simply public there. */
function domainListeners(
  { id, packageId, target, binding, exposures }: Offer,
  domains: ReadonlySet<string>,
  acme: ReadonlyMap<string, DomainCredentials>,
): OwnedListener[] {
  const own = exposures.filter(({ ssl, hostname }) => ssl && domains.has(hostname))
  return groupsOf(own, ({ hostname, port, gateway }) => `${id} ${hostname}:${port} ${gateway}`).map(
    ([key, { hostname, port }, group]) => {
      const isPublic = group.some((one) => one.public)
      const hasPortToItself = packageId !== null && port === binding.net.assignedSslPort
      const certificate = acme.get(hostname)?.certificate ?? undefined
      return {
        ...{ packageId, port, target, public: isPublic, domain: true },
        id: `${key} ${isPublic ? 'public' : 'private'}`,
        addresses: addressesOf(group),
        nameless: isPublic && hasPortToItself ? addressesOf(group) : [],
        tls: { names: [hostname], certificate },
      }
    },
  )
}

/** The admin HTTP port, for each domain that has a web page or needs its challenges answered. */
function redirectsOf(
  state: State,
  ofDomains: OwnedListener[],
  acme: ReadonlyMap<string, DomainCredentials>,
): OwnedListener[] {
  const ports = adminPortsOf(state)
  if (!ports) return []
  const onEachAddress = ofDomains.flatMap((listener) =>
    listener.addresses.map((address) => ({ ...listener, address, name: listener.tls?.names[0] })),
  )
  return groupsOf(
    onEachAddress,
    ({ name, address }) => `redirect ${name ?? ''} ${address}`,
  ).flatMap(([id, { packageId, address, name: hostname = '' }, group]) => {
    const page =
      group.find(({ port }) => port === ports.https) ?? group.find(({ target }) => isHttp(target))
    const thumbprint = acme.get(hostname)?.thumbprint ?? null
    if (!page && thumbprint === null) return []
    return {
      ...{ id, packageId, addresses: [address], port: ports.http, tls: null, nameless: [] },
      public: group.some((one) => one.public),
      hosts: { served: [hostname], refused: [] },
      target: { kind: 'redirect', hostname, port: page?.port ?? null, thumbprint },
    }
  })
}

function serviceTarget(
  state: State,
  ref: BindingRef & { packageId: string },
  { options }: Binding,
  { alpn, auth, addXForwardedHeaders, upstreamCertValidation }: AddSslOptions,
): ServiceTarget | null {
  const address = packageAddress(state, ref.packageId)
  const gate = auth && gateOf(state, ref)
  // An update that was undone leaves the secrets missing until the package binds again.
  if (address === null || (auth && !gate)) return null
  return {
    kind: 'service',
    address,
    port: ref.internalPort,
    tls: options.secure?.ssl && alpn === null ? { validation: upstreamCertValidation } : null,
    alpn,
    forwardedHeaders: addXForwardedHeaders,
    gate,
  }
}

function groupsOf<T>(items: T[], keyOf: (item: T) => string): [key: string, first: T, all: T[]][] {
  const groups = [...Map.groupBy(items, keyOf)]
  return groups.flatMap(([key, all]) =>
    all.slice(0, 1).map((first): [string, T, T[]] => [key, first, all]),
  )
}

function addressesOf(exposures: Exposure[]): string[] {
  return unique(exposures.map(({ address }) => address))
}

function unique(values: string[]): string[] {
  return [...new Set(values)]
}
