import { CroftError } from '../../core/error.ts'
import { own } from '../../core/own.ts'
import { SERVER_PACKAGE, type Host } from '../../package/abi/network.ts'
import type { State } from '../state/model.ts'
import { t } from './address-messages.ts'
import { allBindings, allHosts, domainsOf, hostAt, type HostRef } from './hosts.ts'
import { checkLimit } from './limits.ts'
import { localAddresses, type LocalAddress } from './local-addresses.ts'
import { t as network } from './messages.ts'
import { portsOfBinding } from './ports.ts'
import { forgetNames, setDisabled } from './switches.ts'

export interface DomainRef extends HostRef {
  fqdn: string
}

/** What is left out stays as it is. A new domain leads to the gateway with the default route. */
interface PublicDomain extends DomainRef {
  gateway?: string | undefined
  acme?: string | null | undefined
  /** Switches the domain on for this binding or range, and off for the host's others. */
  internalPort?: number | undefined
}

export function addPublicDomain(draft: State, request: PublicDomain): void {
  const { fqdn, internalPort } = request
  const host = admit(draft, request)
  const earlier = own(host.publicDomains, fqdn)
  const gateway =
    earlier && request.gateway === undefined
      ? earlier.gateway
      : chooseGateway(draft, request.gateway, localAddresses(draft))
  const acme = request.acme === undefined ? (earlier?.acme ?? null) : request.acme
  const { acme: providers } = draft.public.serverInfo.network
  if (request.acme && !own(providers, request.acme)) {
    const known = Object.keys(providers).join(', ') || '–'
    throw new CroftError('NotFound', t('address.unknown-acme', { provider: request.acme, known }))
  }
  if (internalPort !== undefined) narrow(host, request, internalPort)
  host.publicDomains[fqdn] = { gateway, acme }
}

/** Again with another gateway, it is on both. */
export function addPrivateDomain(
  draft: State,
  request: DomainRef & { gateway?: string | undefined },
): void {
  const host = admit(draft, request)
  const locals = localAddresses(draft).filter((local) => !local.public)
  const gateway = chooseGateway(draft, request.gateway, locals)
  const earlier = own(host.privateDomains, request.fqdn) ?? []
  host.privateDomains[request.fqdn] = [...new Set([...earlier, gateway])]
}

export function removeDomain(
  draft: State,
  ref: DomainRef,
  table: 'publicDomains' | 'privateDomains',
): void {
  const host = hostAt(draft, ref)
  if (table === 'publicDomains') delete host.publicDomains[ref.fqdn]
  else delete host.privateDomains[ref.fqdn]
  if (domainsOf(host).includes(ref.fqdn)) return
  for (const { addresses } of allBindings(host)) forgetNames(addresses, (name) => name === ref.fqdn)
}

/** Returns the host, if it may have the domain. */
function admit(state: State, ref: DomainRef): Host {
  const { fqdn } = ref
  const host = hostAt(state, ref)
  // A package may have the keys for its domains, so no two can share one, nor one with the server.
  const holder = allHosts(state).find(
    (other) => other.packageId !== ref.packageId && domainsOf(other.host).includes(fqdn),
  )
  if (holder) {
    const id = holder.packageId ?? 'Croft'
    throw new CroftError('Duplicate', t('address.domain-taken', { fqdn, id }))
  }
  checkLimit('domains', new Set([...domainsOf(host), fqdn]).size)
  return host
}

function chooseGateway(state: State, named: string | undefined, locals: LocalAddress[]): string {
  const gateways = new Set(locals.filter(({ secure }) => !secure).map(({ gateway }) => gateway))
  const gateway = named ?? state.private.network.defaultGateway
  if (gateway !== null && gateways.has(gateway)) return gateway
  const known = [...gateways].join(', ') || '–'
  throw new CroftError('NotFound', t('address.choose-gateway', { known }))
}

function narrow(host: Host, { packageId, hostId, fqdn }: DomainRef, port: number): void {
  const chosen = own(host.bindings, port) ?? own(host.bindingRanges, port)
  if (!chosen) {
    const id = packageId ?? SERVER_PACKAGE
    throw new CroftError('NotFound', network('network.not-bound', { id, hostId, port }))
  }
  for (const binding of allBindings(host)) {
    const { addresses } = binding
    addresses.disabled = addresses.disabled.filter(([name]) => name !== fqdn)
    if (binding === chosen) continue
    const ports = 'net' in binding ? portsOfBinding(binding) : [binding.externalStartPort]
    for (const one of ports) setDisabled(addresses, [fqdn, one], true)
    // It gives up the shared port, if it had it.
    addresses.available = addresses.available.filter(
      ({ hostname, metadata }) => hostname !== fqdn || metadata.kind === 'plugin',
    )
  }
}
