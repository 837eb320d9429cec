import { CroftError } from '../../core/error.ts'
import type { Job, ServiceResult } from '../../server/backup/job.ts'
import { formatSize, formatTime } from '../terminal/format.ts'
import { describeProgress } from '../terminal/progress.ts'
import { t } from './job-messages.ts'

/** As restic shortens it, and as every command takes it. */
export function shortPointId(id: string): string {
  return id.slice(0, 8)
}

/** What an unfinished job is doing, such as `web: Uploading 40%`. */
export function describeActivity(job: Job): string {
  if (job.status === 'waiting') return t('job.waiting')
  const [id, work] = Object.entries(job.services).find(
    ([, { status }]) => status === 'running',
  ) ?? [job.targetId, job]
  const name = t(work.phase === null ? 'job.working' : `phase.${work.phase}`)
  const phases = [{ name, progress: work.progress === true ? false : (work.progress ?? false) }]
  return `${id}: ${describeProgress({ overall: false, phases })}`
}

/** How a service's part in a job has ended. */
export function describeResult(job: Job, id: string, result: ServiceResult): string {
  if (result.status === 'cancelled') return t('result.cancelled', { id })
  if (result.status !== 'succeeded') {
    // What ended the whole job is said once, at the end.
    if (result.error === null || result.error === job.error) return t('result.not-done', { id })
    return t('result.failed', { id, error: result.error })
  }
  const { point, added, reached } = result
  if (point === null) return t('result.done', { id })
  const facts = {
    id,
    point: shortPointId(point.id),
    time: formatTime(point.time),
    size: formatSize(point.bytes),
  }
  if (job.kind === 'backup')
    return t('result.backed-up', { ...facts, added: formatSize(added ?? 0) })
  if (job.kind === 'restore') return t('result.restored', facts)
  return t(reached === 'healthy' ? 'result.healthy' : 'result.rehearsed', facts)
}

export function failureOf({ kind, status, error, services }: Job): CroftError {
  if (status === 'cancelled') return new CroftError('Cancelled', t('job.cancelled'))
  const failed = Object.keys(services).filter((id) => services[id]?.status === 'failed')
  const message = error ?? t('job.failed', { ids: failed.join(', ') })
  return new CroftError(kind === 'restore' ? 'Restore' : 'Backup', message)
}
