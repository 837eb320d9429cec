import { isIP, isIPv4, SocketAddress } from 'node:net'
import { isDomain } from '../../core/domain-name.ts'
import { CroftError } from '../../core/error.ts'
import {
  SERVER_PACKAGE,
  type Binding,
  type HostnameInfo,
  type RangeBinding,
} from '../../package/abi/network.ts'
import { findEntry } from '../services/state.ts'
import type { State } from '../state/model.ts'
import { allBindings, allHosts, domainsOf, type OwnedHost } from './hosts.ts'
import { t } from './messages.ts'
import { overlaps, packageAddress } from './subnet.ts'

const PACKAGE_NAME = /^([a-z0-9-]+)\.(?:startos|embassy)$/

/** One spelling for each host name and IP address. */
export function canonicalName(name: string): string {
  if (isIP(name) !== 6) return name.toLowerCase()
  return new SocketAddress({ address: name, family: 'ipv6' }).address
}

/**
 * The names under which a binding is reached. People trust the local CA for the whole web, so a
 * plugin can neither take a name of this machine nor vouch for a domain of its own.
 */
export function certifiableNames(
  packageId: string | null,
  { addresses }: Binding | RangeBinding,
): string[] {
  const isCertifiable = ({ hostname, metadata }: HostnameInfo): boolean => {
    if (metadata.kind !== 'plugin') return true
    const name = hostname.toLowerCase()
    if (!isDomain(name)) return false
    return metadata.packageId !== packageId || name.endsWith('.onion')
  }
  const names = addresses.available.filter(isCertifiable).map(({ hostname }) => hostname)
  return [...new Set(names.map(canonicalName))]
}

/** Throws unless the package may have the key for these canonical names. */
export function checkKeyNames(state: State, packageId: string, names: string[]): void {
  const name = firstForeign(state, packageId, names)
  if (name === undefined) return
  throw new CroftError('Authorization', t('network.key-refused', { id: packageId, name }))
}

/** Throws unless these canonical names are this machine's or its packages'. */
export function checkCertificateNames(state: State, names: string[]): void {
  const { subnet } = state.private.network
  const known = new Set([
    ...allHosts(state).flatMap(namesOf),
    ...Object.values(state.public.serverInfo.network.gateways).flatMap(({ ipInfo }) =>
      ipInfo.subnets.map((address) => address.replace(/\/\d+$/, '')),
    ),
  ])
  const name = names.find(
    (candidate) =>
      !known.has(candidate) &&
      !namedPackage(state, candidate) &&
      !(isIPv4(candidate) && overlaps(candidate, subnet)),
  )
  if (name === undefined) return
  throw new CroftError('Authorization', t('network.certificate-refused', { name }))
}

/**
 * Whose key a certificate is for. Every package has keys of its own, even for the addresses that
 * all share, but one that asks for another's names gets the certificate which that one serves.
 * For names that no one package holds together, it is a key that no package has.
 */
export function certificateHolder(state: State, callerId: string, names: string[]): string {
  const domains = names.filter((name) => isIP(name) === 0)
  const holds = (id: string, some: string[]): boolean => firstForeign(state, id, some) === undefined
  if (holds(callerId, domains)) return callerId
  // Never the caller's: it may have kept the key for a domain that has since been taken from it.
  return Object.keys(state.public.packageData).find((id) => holds(id, names)) ?? SERVER_PACKAGE
}

function firstForeign(state: State, packageId: string, names: string[]): string | undefined {
  const hosts = allHosts(state).filter((owned) => owned.packageId === packageId)
  const own = new Set([packageAddress(state, packageId), ...hosts.flatMap(namesOf)])
  // A plugin may have put another package's domain on this one's binding.
  for (const { host } of allHosts(state).filter((owned) => owned.packageId !== packageId)) {
    for (const domain of domainsOf(host)) own.delete(domain)
  }
  return names.find((name) => !own.has(name) && namedPackage(state, name) !== packageId)
}

function namedPackage(state: State, name: string): string | undefined {
  const id = PACKAGE_NAME.exec(name)?.[1]
  return id !== undefined && findEntry(state, id) ? id : undefined
}

function namesOf({ packageId, host }: OwnedHost): string[] {
  return [
    ...domainsOf(host),
    ...allBindings(host).flatMap((binding) => certifiableNames(packageId, binding)),
  ]
}
