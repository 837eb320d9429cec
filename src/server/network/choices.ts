import { own } from '../../core/own.ts'
import type { Addresses, Binding, Host, RangeBinding } from '../../package/abi/network.ts'
import { entryOf, type PackageEntry } from '../services/state.ts'
import type { State } from '../state/model.ts'
import { allBindings, allHosts, domainsOf, type OwnedHost } from './hosts.ts'
import { LIMITS } from './limits.ts'
import { gatewayFinder, gatewayKeysOf, wayOutFor } from './saved-gateways.ts'
import type { FindGateway, GatewayKeys } from './saved-gateways.ts'
import { movePorts } from './switches.ts'

/* What the owner has chosen of a service's network outlasts a failed update, and the machine. */

type Switches = Pick<Addresses, 'enabled' | 'disabled'>

export type Domains = Pick<Host, 'publicDomains' | 'privateDomains'>

export interface Choices extends Pick<PackageEntry, 'isolation' | 'outboundGateway'> {
  gatewayKeys: GatewayKeys
  hosts: Record<string, Domains & { enabled: Record<string, string[]> }>
}

export function choicesOf(state: State, packageId: string): Choices {
  const { isolation, outboundGateway, hosts } = entryOf(state, packageId)
  const ofHost = (host: Host): Choices['hosts'][string] => {
    const { publicDomains, privateDomains, bindings, bindingRanges } = host
    const enabled = [...Object.entries(bindings), ...Object.entries(bindingRanges)].map(
      ([port, { addresses }]) => [port, addresses.enabled] as const,
    )
    return { publicDomains, privateDomains, enabled: Object.fromEntries(enabled) }
  }
  const entries = Object.entries(hosts).map(([id, host]) => [id, ofHost(host)] as const)
  return {
    isolation,
    outboundGateway,
    gatewayKeys: gatewayKeysOf(state),
    hosts: Object.fromEntries(entries),
  }
}

/** Gives the entry that an update returns to the choices of the one that failed, which it takes apart. */
export function keepChoices(restored: PackageEntry, failed: PackageEntry): void {
  restored.isolation = failed.isolation
  restored.outboundGateway = failed.outboundGateway
  for (const [hostId, host] of Object.entries(restored.hosts)) {
    const latest = own(failed.hosts, hostId)
    if (!latest) continue
    host.publicDomains = latest.publicDomains
    host.privateDomains = latest.privateDomains
    for (const table of ['bindings', 'bindingRanges'] as const) {
      for (const [port, binding] of Object.entries<Binding | RangeBinding>(host[table])) {
        const there = own<Binding | RangeBinding>(latest[table], port)
        if (there) Object.assign(binding.addresses, switchesOn(binding, there))
      }
    }
  }
}

/** The switches of `from`, on the ports that `binding` has. */
function switchesOn(binding: Binding | RangeBinding, from: Binding | RangeBinding): Switches {
  const ports = portsOf(binding)
  const moves = portsOf(from).flatMap((port, index) => {
    const to = ports[index]
    return port && to ? [[port, to] as const] : []
  })
  movePorts(from.addresses, new Map(moves))
  // Of a port that the failed version had given up, only the earlier record knows.
  const isLost = (port: number): boolean =>
    ports.includes(port) && !moves.some(([, to]) => to === port)
  const kept = binding.addresses.disabled.filter(([, port]) => isLost(port))
  return { enabled: from.addresses.enabled, disabled: [...from.addresses.disabled, ...kept] }
}

function portsOf(binding: Binding | RangeBinding): (number | null)[] {
  if (!('net' in binding)) return [binding.externalStartPort]
  return [binding.net.assignedPort, binding.net.assignedSslPort]
}

/** Applies saved choices to a service that has just claimed its ports. */
export function adoptChoices(draft: State, id: string, saved: Choices): void {
  const entry = entryOf(draft, id)
  const find = gatewayFinder(draft, saved.gatewayKeys)
  entry.isolation = structuredClone(saved.isolation)
  entry.outboundGateway = wayOutFor(saved.outboundGateway, find)

  for (const [hostId, host] of Object.entries(entry.hosts)) {
    const { enabled, ...domains } = own(saved.hosts, hostId) ?? NOTHING
    adoptDomains(draft, { packageId: id, host }, domains, find)
    const all = [...Object.entries(host.bindings), ...Object.entries(host.bindingRanges)]
    for (const [port, { addresses }] of all) addresses.enabled = [...(own(enabled, port) ?? [])]
    for (const { addresses } of allBindings(host)) {
      addresses.disabled = addresses.disabled.map(([name, port]) => [placeHere(name, find), port])
    }
  }
}

const NOTHING: Choices['hosts'][string] = { publicDomains: {}, privateDomains: {}, enabled: {} }

/** Leaves out a domain that another has here, or whose imported gateway is missing. */
export function adoptDomains(
  draft: State,
  { packageId, host }: Pick<OwnedHost, 'packageId' | 'host'>,
  saved: Domains,
  find: FindGateway,
): void {
  const { network } = draft.public.serverInfo
  const others = allHosts(draft).filter((other) => other.packageId !== packageId)
  const taken = new Set([host, ...others.map((other) => other.host)].flatMap(domainsOf))
  const fits = (fqdn: string): boolean =>
    !taken.has(fqdn) && new Set([...domainsOf(host), fqdn]).size <= LIMITS.domains

  for (const [fqdn, { gateway, acme }] of Object.entries(saved.publicDomains)) {
    const now = find(gateway)
    if (now === null || !fits(fqdn)) continue
    host.publicDomains[fqdn] = { gateway: now, acme: acme && own(network.acme, acme) ? acme : null }
  }
  for (const [fqdn, gateways] of Object.entries(saved.privateDomains)) {
    const now = new Set(gateways.flatMap((gateway) => find(gateway) ?? []))
    if (now.size > 0 && fits(fqdn)) host.privateDomains[fqdn] = [...now]
  }
}

/** What was off on `ipv4%eth0` is off on the gateway that takes its place. */
function placeHere(name: string, find: FindGateway): string {
  return name.replace(/(?<=%).+$/, (gateway) => find(gateway) ?? gateway)
}
