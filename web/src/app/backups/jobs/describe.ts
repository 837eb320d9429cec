import type { Job, ServiceResult } from '#src/server/backup/job'
import { formatBytes, formatDateTime, formatNumber } from '../../i18n/format.ts'
import { currentPhase } from '../../ui/progress.ts'
import { t as tBackups } from '../messages.ts'
import { t } from './messages.ts'

export function headingOf({ kind, targetId }: Job): string {
  return t(`job.${kind}`, { target: targetId })
}

/** When it began, for which schedule, and how many of its services have succeeded. */
export function factsOf({ startedAt, schedule, services }: Job): string {
  const results = Object.values(services)
  const done = results.filter(({ status }) => status === 'succeeded').length
  return joined([
    formatDateTime(startedAt),
    schedule !== null && t('job.schedule', { name: schedule }),
    results.length > 0 && t('job.count', { done, total: results.length }),
  ])
}

export function phaseOf({ phase, progress }: Pick<Job, 'phase' | 'progress'>): string {
  return joined([phase !== null && t(`phase.${phase}`), currentPhase(progress)])
}

/** What a job has achieved for a service. */
export function outcomeOf(kind: Job['kind'], { point, added, reached }: ServiceResult): string {
  return joined([
    reached !== null && t(`job.reached-${reached}`),
    point && kind !== 'backup' && t('job.point', { time: formatDateTime(point.time) }),
    point && sizeOf(point),
    added !== null && t('job.added', { size: formatBytes(added) }),
  ])
}

export function sizeOf({ bytes, files }: { bytes: number; files: number }): string {
  return tBackups('backups.size', { size: formatBytes(bytes), files: formatNumber(files) })
}

export function joined(parts: (string | false | null)[]): string {
  return parts.filter(Boolean).join(' · ')
}
