import { CroftError } from '../../../core/error.ts'
import { findEntry } from '../../services/state.ts'
import type { State } from '../../state/model.ts'
import { step } from '../../steps.ts'
import type { BackupParts } from '../backups.ts'
import { backUp } from '../create.ts'
import type { JobRun } from '../job-run.ts'
import { openRepository } from '../targets/repository.ts'
import { verify } from '../verify/verify.ts'
import { findSchedule } from './edit.ts'
import { t } from './messages.ts'
import { expiredPoints } from './retention.ts'
import type { Schedule } from './schedule.ts'

/** The body of a schedule's job. `schedule` is as it was when the job was submitted. */
export async function carryOut(parts: BackupParts, run: JobRun, schedule: Schedule): Promise<void> {
  const ids = installedOf(parts.store.state, schedule)
  if (schedule.kind === 'verify') return verify(parts, run, { ids })
  await backUp(parts, run, ids)
  run.signal.throwIfAborted()
  try {
    await applyRetention(parts, run)
  } catch (cause) {
    const message = t('schedule.retention-failed', { cause: CroftError.from(cause).message })
    throw new CroftError('Backup', message, { cause })
  }
}

/** An uninstall is no failure of the schedule. But it must not go on succeeding at nothing. */
function installedOf(state: State, { packageIds }: Schedule): string[] | null {
  if (packageIds === null) return null
  const ids = packageIds.filter((id) => findEntry(state, id))
  if (ids.length > 0) return ids
  throw new CroftError('NotFound', t('schedule.no-services', { ids: packageIds.join(', ') }))
}

async function applyRetention(parts: BackupParts, { job, signal, report }: JobRun): Promise<void> {
  const { state } = parts.store
  // The schedule as it is now: the owner may have chosen to keep more while the backup ran.
  const schedule = job.schedule === null ? undefined : findSchedule(state, job.schedule)
  if (job.schedule === null || !schedule?.retention || schedule.targetId !== job.targetId) return
  const ids = Object.keys(job.services)
  const services =
    ids.length === 0 ? [null] : ids.filter((id) => job.services[id]?.status === 'succeeded')
  if (services.length === 0) return

  report('pruning')
  await using repository = await openRepository(parts, job.targetId, signal)
  const expired = expiredPoints(await repository.points(signal), {
    serverId: state.public.serverInfo.id,
    schedule: job.schedule,
    retention: schedule.retention,
    timeZone: schedule.timeZone,
    services,
    now: new Date(),
  })
  if (expired.length === 0) return
  const pointIds = expired.map(({ id }) => id)
  await step('backup.forget', null, () => repository.forget(pointIds, signal))
  await step('backup.prune', null, () => repository.prune(signal))
}
