import { CroftError } from '../../../core/error.ts'
import { step } from '../../steps.ts'
import type { BackupParts } from '../backups.ts'
import type { JobRun, Report } from '../job-run.ts'
import type { ServiceResult } from '../job.ts'
import type { RestorePoint } from '../point.ts'
import { failedFor } from '../restic/failure.ts'
import { openRepository, type Repository } from '../targets/repository.ts'
import { t } from './messages.ts'
import { provenFrom, recordCheck, recordProof, withdrawProof } from './record.ts'
import { rehearse } from './rehearse.ts'

/** Percent. Rehearsals read the newest points whole, so this is a sample of the older ones. */
const READ_DATA = 5

export interface VerifyOptions {
  /** Null for all that this server has backed up to the target. */
  ids: string[] | null
  readData?: number | null
}

/** The body of a job that verifies a target. */
export async function verify(
  parts: BackupParts,
  run: JobRun,
  { ids, readData }: VerifyOptions,
): Promise<void> {
  const { job, signal } = run
  run.expect(ids ?? [])
  run.report('connecting')
  await using repository = await step('verify.connect', null, () =>
    openRepository(parts, job.targetId, signal),
  ).catch(async (error: unknown) => {
    if (isDamage(error)) await recordCheck(parts.store, job.targetId, error)
    throw error
  })

  run.report('checking')
  const damage = await step('verify.check', null, () =>
    repository.check({ readData: readData ?? READ_DATA }, signal),
  ).then(
    () => null,
    (error: unknown) => {
      if (signal.aborted || !isDamage(error)) throw error
      return error
    },
  )
  await step('verify.record-check', null, () => recordCheck(parts.store, job.targetId, damage))

  // Also after damage, when it matters most which services can still be restored.
  const points = await repository.points(signal).catch((error: unknown) => {
    throw damage ?? error
  })
  const newest = newestPoints(points, parts)
  // A service whose points have vanished since it was proven must not be passed over in silence.
  const proven = provenFrom(parts.store.state, job.targetId)
  const wanted = ids ?? [...new Set([...newest.keys(), ...proven])].sort()
  run.expect(wanted)
  for (const id of wanted) {
    await run.serve(id, async (report) => {
      try {
        return await prove(parts, repository, { id, point: newest.get(id), run, report })
      } catch (error) {
        if (!signal.aborted) await withdrawProof(parts, id, job.targetId)
        throw error
      }
    })
  }
  if (damage) throw new CroftError('Backup', t('verify.damaged', { cause: damage.message }))
}

interface Candidate {
  id: string
  point: RestorePoint | undefined
  run: JobRun
  report: Report
}

async function prove(
  parts: BackupParts,
  repository: Repository,
  { id, point, run: { job, signal }, report }: Candidate,
): Promise<Pick<ServiceResult, 'point' | 'reached'>> {
  if (!point) throw new CroftError('NotFound', t('verify.no-point', { id }))
  const { time, files, bytes } = point
  const reached = await rehearse(parts, repository, { id, point }, { report, signal })
  const proof = { targetId: job.targetId, pointTime: time, reached }
  await step('verify.record-proof', id, () => recordProof(parts.store, id, proof))
  return { point: { id: point.id, time, files, bytes }, reached }
}

/** A target that is out of reach, or locked by another server, says nothing about its data. */
function isDamage(error: unknown): error is CroftError {
  return (['failed', 'missing', 'password'] as const).some((reason) => failedFor(error, reason))
}

function newestPoints(
  newestFirst: readonly RestorePoint[],
  { store }: BackupParts,
): Map<string, RestorePoint> {
  const newest = new Map<string, RestorePoint>()
  for (const point of newestFirst) {
    if (!point.service || point.server.id !== store.state.public.serverInfo.id) continue
    if (!newest.has(point.service.id)) newest.set(point.service.id, point)
  }
  return newest
}
