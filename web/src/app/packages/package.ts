import type { FullProgress, PublicState } from '#src/client/index'
import { summarize, type Summary } from '#src/package/abi/condition'
import type { Manifest } from '#src/package/manifest'

export type PackageEntry = PublicState['packageData'][string]

/** An entry of the state, with what every page would otherwise work out from it. */
export interface Package extends PackageEntry {
  id: string
  /** During an update, the old one. */
  manifest: Manifest
  /** Null unless it is being installed, updated or restored. */
  progress: FullProgress | null
  /** `blocked` is stopped, with a critical task to do before it can start. */
  condition: Summary | 'blocked' | 'backing-up'
}

export function toPackage(id: string, entry: PackageEntry): Package {
  const { stateInfo } = entry
  return {
    ...entry,
    id,
    manifest: 'manifest' in stateInfo ? stateInfo.manifest : stateInfo.installingInfo.newManifest,
    progress: 'installingInfo' in stateInfo ? stateInfo.installingInfo.progress : null,
    condition: conditionOf(entry),
  }
}

function conditionOf(entry: PackageEntry): Package['condition'] {
  const { stateInfo, statusInfo, tasks, backingUp } = entry
  if (backingUp && stateInfo.state === 'installed') return 'backing-up'
  const summary = summarize({ state: stateInfo.state, status: statusInfo })
  const isBlocked = Object.values(tasks).some((it) => it.active && it.task.severity === 'critical')
  return summary === 'stopped' && isBlocked ? 'blocked' : summary
}

/** Whether it may answer. One health check that fails need not mean that its pages do. */
export function isServing({ condition }: Package): boolean {
  return condition === 'running' || condition === 'unhealthy'
}
