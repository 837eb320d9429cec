import { z } from 'zod'
import { PackageId } from '../../../core/ids.ts'
import { own } from '../../../core/own.ts'
import { ExtendedVersion } from '../../../core/versions/extended-version.ts'
import { VersionRange } from '../../../core/versions/version-range.ts'
import { blocksStart } from '../../../package/abi/task-rules.ts'
import type { Manifest } from '../../../package/manifest.ts'
import type { State } from '../../state/model.ts'
import { afterRestartRequest, afterStartRequest } from '../desired.ts'
import { findEntry, manifestOf } from '../state.ts'

/** A dependent that a change would leave without what it needs. */
export const Breakage = z.object({
  id: PackageId,
  title: z.string(),
  reason: z.enum(['missing', 'version']),
  versionRange: z.string(),
})
export type Breakage = z.output<typeof Breakage>

type Versions = Pick<Manifest, 'version' | 'satisfies'>

/** Those that `next` in place of what is installed would break. Null is an uninstall. */
export function impactOf(state: State, id: string, next: Versions | null): Breakage[] {
  const entry = findEntry(state, id)
  const present = entry && manifestOf(entry)
  return Object.values(state.public.packageData)
    .flatMap((dependent): Breakage[] => {
      const manifest = manifestOf(dependent)
      // An optional dependency counts only while the dependent says that it uses it.
      const versionRange =
        own(dependent.currentDependencies, id)?.versionRange ??
        (own(manifest.dependencies, id)?.optional === false ? '*' : null)
      if (versionRange === null || manifest.id === id) return []
      const facts = { id: manifest.id, title: manifest.title, versionRange }
      if (!next) return present ? [{ ...facts, reason: 'missing' }] : []
      const breaks = !fits(next, versionRange) && (!present || fits(present, versionRange))
      return breaks ? [{ ...facts, reason: 'version' }] : []
    })
    .sort((a, b) => a.id.localeCompare(b.id))
}

/** The range is a package's text. One that cannot be read admits no version. */
function fits({ version, satisfies }: Versions, range: string): boolean {
  try {
    const wanted = VersionRange.parse(range)
    return [version, ...satisfies].some((one) => wanted.satisfiedBy(ExtendedVersion.parse(one)))
  } catch {
    return false
  }
}

/** What they have mounted is a folder that another has taken the place of. */
export function restartDependents(state: State, id: string): void {
  for (const other of Object.values(state.public.packageData)) {
    if (!own(manifestOf(other).dependencies, id)) continue
    other.statusInfo.desired = afterRestartRequest(other.statusInfo)
  }
}

/** Those that are meant to run, and that have a task for this package or may come to have one. */
export function runningDependents(state: State, id: string): string[] {
  return Object.entries(state.public.packageData)
    .filter(([other, { statusInfo }]) => other !== id && statusInfo.desired.main !== 'stopped')
    .filter(
      ([, entry]) =>
        own(manifestOf(entry).dependencies, id) !== undefined ||
        Object.values(entry.tasks).some(({ task }) => task.packageId === id),
    )
    .map(([other]) => other)
}

/**
 * The forms of a version that has failed can have made a dependent's critical task active, which
 * stopped it. The version that returns holds those tasks against its own forms when it loads.
 */
export function resumeDependents(state: State, id: string, dependents: readonly string[]): void {
  for (const entry of dependents.flatMap((other) => findEntry(state, other) ?? [])) {
    const blocking = Object.values(entry.tasks).filter(blocksStart)
    const raised = blocking.filter(({ task }) => task.packageId === id && task.when)
    for (const task of raised) task.active = false
    if (raised.length === 0 || raised.length < blocking.length) continue
    entry.statusInfo.desired = afterStartRequest(entry.statusInfo)
  }
}
