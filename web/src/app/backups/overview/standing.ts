import { own } from '#src/core/own'
import type { Job } from '#src/server/backup/job'

const DAY = 86_400_000
/** A little more than a week and a month, so that such a schedule keeps a service in good standing. */
const OLD_AFTER = { backup: 8 * DAY, verify: 35 * DAY }

export type Kind = keyof typeof OLD_AFTER

export interface Standing {
  verdict: 'good' | 'old' | 'never' | 'failed'
  /** One for each target on which the last attempt failed. */
  failures: { targetId: string; cause: string }[]
}

/**
 * How well a service is backed up, or proven restorable. A success on one target does not make up
 * for a failure on another. `jobs` are newest first.
 */
export function standingOf(
  kind: Kind,
  { id, succeededAt }: { id: string; succeededAt: string | null },
  { jobs, targetIds, now }: { jobs: readonly Job[]; targetIds: readonly string[]; now: number },
): Standing {
  const failures = targetIds.flatMap((targetId) => {
    const last = jobs
      .filter((job) => job.kind === kind && job.targetId === targetId)
      .map((job, age) => (age === 0 && hasFailedEarly(job) ? job : own(job.services, id)))
      .find((result) => result?.status === 'succeeded' || result?.status === 'failed')
    return last?.status === 'failed' ? [{ targetId, cause: last.error ?? '' }] : []
  })
  if (failures.length > 0) return { verdict: 'failed', failures }
  if (succeededAt === null) return { verdict: 'never', failures }
  return { verdict: now - Date.parse(succeededAt) > OLD_AFTER[kind] ? 'old' : 'good', failures }
}

/** Before it had listed its services. That counts against all of them, until the next attempt. */
function hasFailedEarly({ status, services }: Job): boolean {
  return status === 'failed' && Object.keys(services).length === 0
}
