import { own } from '../../../core/own.ts'
import type { Manifest } from '../../../package/manifest.ts'
import type { PackageEntry } from '../../services/state.ts'

/* The firewall and the pages both read isolation from here, so it imports nothing of Node. */

type Packages = Readonly<Record<string, PackageEntry>>

export interface Peer {
  id: string
  title: string
  /** A dependency stays within reach whatever the owner allows. */
  why: 'dependency' | 'allowed'
}

export interface IsolationView {
  lan: boolean
  internet: boolean
  /**
   * Whether it can connect to the ports that the server and all other services publish. One of
   * those may be a proxy, so a service that is cut off from anything cannot.
   */
  publishedPorts: boolean
  /** The installed services to which it can connect on every port. */
  reaches: Peer[]
  reachedBy: Peer[]
}

/** Whom a service can reach, and who can reach it. `entry` is one of `packages`. */
export function isolationOf(packages: Packages, entry: PackageEntry): IsolationView {
  const { id } = manifestsOf(entry)[0]
  const others = Object.entries(packages)
    .filter(([other]) => other !== id)
    .toSorted(([a], [b]) => a.localeCompare(b, 'en'))
  const peer = (peerId: string, other: PackageEntry, why: Peer['why'] | null): Peer[] =>
    why ? [{ id: peerId, title: manifestsOf(other)[0].title, why }] : []
  return {
    lan: entry.isolation.lan,
    internet: entry.isolation.internet,
    publishedPorts: !isCutOff(entry),
    reaches: others.flatMap(([to, other]) => peer(to, other, accessOf(entry, to))),
    reachedBy: others.flatMap(([from, other]) => peer(from, other, accessOf(other, id))),
  }
}

/** Why `entry` may connect to the service `to`, or null if it may not. */
export function accessOf(entry: PackageEntry, to: string): Peer['why'] | null {
  if (dependenciesOf(entry).includes(to)) return 'dependency'
  return entry.isolation.allowed.includes(to) ? 'allowed' : null
}

export function isCutOff({ isolation }: PackageEntry): boolean {
  return !isolation.lan || !isolation.internet
}

/**
 * A package can name anything as a dependency while it runs. Only what its manifest showed the
 * owner counts, and of that the optional ones only while it uses them.
 */
export function dependenciesOf(entry: PackageEntry): string[] {
  const used = manifestsOf(entry)
    .flatMap(({ dependencies }) => Object.entries(dependencies))
    .filter(([id, { optional }]) => !optional || own(entry.currentDependencies, id))
  return [...new Set(used.map(([id]) => id))]
}

/** During an update there are two, the old one first. */
function manifestsOf({ stateInfo }: PackageEntry): [Manifest, ...Manifest[]] {
  if (stateInfo.state === 'updating') {
    return [stateInfo.manifest, stateInfo.installingInfo.newManifest]
  }
  return ['manifest' in stateInfo ? stateInfo.manifest : stateInfo.installingInfo.newManifest]
}
