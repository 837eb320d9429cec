import { CroftError } from '../../core/error.ts'
import { own } from '../../core/own.ts'
import {
  ADMIN_HOST,
  SERVER_PACKAGE,
  type Binding,
  type Host,
  type RangeBinding,
} from '../../package/abi/network.ts'
import { entryOf, findEntry } from '../services/state.ts'
import type { State } from '../state/model.ts'
import { t } from './messages.ts'

export interface HostRef {
  /** Null is the server. */
  packageId: string | null
  hostId: string
}

export interface OwnedHost extends HostRef {
  host: Host
}

export interface BindingRef extends HostRef {
  internalPort: number
}

/** The server's own host, and then those of every package. */
export function allHosts(state: State): OwnedHost[] {
  const admin = { packageId: null, hostId: ADMIN_HOST, host: state.public.serverInfo.network.host }
  const packages = Object.entries(state.public.packageData).flatMap(([packageId, { hosts }]) =>
    Object.entries(hosts).map(([hostId, host]) => ({ packageId, hostId, host })),
  )
  return [admin, ...packages]
}

/** The hosts of a package, or of the server under either name that packages have for it. */
export function hostsOf(state: State, packageId: string | null): Record<string, Host> {
  if (packageId === null || packageId === SERVER_PACKAGE) {
    return { [ADMIN_HOST]: state.public.serverInfo.network.host }
  }
  return findEntry(state, packageId)?.hosts ?? {}
}

export function bindingOf(state: State, { packageId, hostId, internalPort }: BindingRef): Binding {
  const host = own(hostsOf(state, packageId), hostId)
  const binding = host && own(host.bindings, internalPort)
  if (binding) return binding
  const id = packageId ?? SERVER_PACKAGE
  throw new CroftError('NotFound', t('network.not-bound', { id, hostId, port: internalPort }))
}

export function bindingsIn(hosts: Record<string, Host>): Binding[] {
  return Object.values(hosts).flatMap((host) => Object.values(host.bindings))
}

export function rangesIn(hosts: Record<string, Host>): Host['bindingRanges'][string][] {
  return Object.values(hosts).flatMap((host) => Object.values(host.bindingRanges))
}

export function allBindings(host: Host): (Binding | RangeBinding)[] {
  return [...Object.values(host.bindings), ...Object.values(host.bindingRanges)]
}

export function isExported(binding: Binding | RangeBinding): boolean {
  return 'interfaces' in binding ? Object.keys(binding.interfaces).length > 0 : !!binding.interface
}

/** Whether a plain port is offered beyond the machine. There it would be a way around a gate. */
export function plainGoesAnywhere({ secure, addSsl }: Binding['options']): boolean {
  return secure !== null && !addSsl?.auth
}

/** Public and private. A name that is both is listed once. */
export function domainsOf(host: Host): string[] {
  return [...new Set([...Object.keys(host.publicDomains), ...Object.keys(host.privateDomains)])]
}

/** A host as a method names it. Throws, with those that there are, if it is not there. */
export function hostAt(state: State, { packageId, hostId }: HostRef): Host {
  const hosts = packageId === null ? hostsOf(state, null) : entryOf(state, packageId).hosts
  const host = own(hosts, hostId)
  if (host) return host
  const params = {
    id: packageId ?? SERVER_PACKAGE,
    hostId,
    known: Object.keys(hosts).join(', ') || '–',
  }
  throw new CroftError('NotFound', t('network.no-such-host', params))
}
