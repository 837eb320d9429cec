import { own } from '#src/core/own'
import { ExtendedVersion } from '#src/core/versions/extended-version'
import { VersionRange } from '#src/core/versions/version-range'
import type { CurrentDependency } from '#src/package/abi/dependencies'
import type { Task } from '#src/package/abi/tasks'
import type { Package } from '../../packages/package.ts'

export type Need =
  | { kind: 'met' | 'absent' | 'busy' | 'stopped' | 'unhealthy' }
  | { kind: 'version'; installed: string; range: string }
  | { kind: 'task'; task: Task }

/** The first thing to mend before `dependency` is as `dependent` requires. The rest may follow. */
export function needOf(
  dependent: Pick<Package, 'tasks'>,
  requirement: CurrentDependency,
  dependency: Package | undefined,
): Need {
  if (!dependency) return { kind: 'absent' }
  const { id, stateInfo, statusInfo, manifest } = dependency
  if (stateInfo.state !== 'installed') return { kind: 'busy' }
  if (!fits([manifest.version, ...manifest.satisfies], requirement.versionRange)) {
    return { kind: 'version', installed: manifest.version, range: requirement.versionRange }
  }
  const open = Object.values(dependent.tasks).find(
    ({ active, task }) => active && task.packageId === id && task.severity === 'critical',
  )
  if (open) return { kind: 'task', task: open.task }
  if (requirement.kind === 'exists') return { kind: 'met' }
  if (statusInfo.desired.main === 'stopped') return { kind: 'stopped' }
  const passes = (check: string): boolean => own(statusInfo.health, check)?.result === 'success'
  const isHealthy = statusInfo.started !== null && requirement.healthChecks.every(passes)
  return { kind: isHealthy ? 'met' : 'unhealthy' }
}

/** The range is a package's text. One that cannot be read admits no version. */
function fits(versions: string[], range: string): boolean {
  try {
    const wanted = VersionRange.parse(range)
    return versions.some((version) => wanted.satisfiedBy(ExtendedVersion.parse(version)))
  } catch {
    return false
  }
}
