import { CroftError } from '../../../core/error.ts'
import type { BackupParts } from '../backups.ts'
import type { RestorePoint } from '../point.ts'
import { openRepository } from '../targets/repository.ts'
import { reviseClaims } from './claims.ts'
import { t } from './messages.ts'

export async function listPoints(
  parts: BackupParts,
  targetId: string,
  serviceId: string | null,
  signal: AbortSignal,
): Promise<RestorePoint[]> {
  await using repository = await openRepository(parts, targetId, signal)
  const points = await repository.points(signal)
  return points.filter(({ service }) => serviceId === null || service?.id === serviceId)
}

/** Forgets none unless every id names a point, so never a snapshot that Croft did not make. */
export async function forgetPoints(
  parts: BackupParts,
  targetId: string,
  pointIds: string[],
  signal: AbortSignal,
): Promise<void> {
  if (parts.jobs.unfinished.some((job) => job.targetId === targetId)) {
    throw new CroftError('InvalidRequest', t('point.target-busy', { target: targetId }))
  }
  // restic needs the repository to itself, and a backup that starts meanwhile must not fail.
  using _turn = await parts.jobs.turnAt(targetId, signal)
  await using repository = await openRepository(parts, targetId, signal)
  const points = await repository.points(signal)
  const chosen = new Set(pointIds.map((id) => findPoint(points, id, targetId)))
  await repository.forget(
    Array.from(chosen, ({ id }) => id),
    signal,
  )
  const services = [...chosen].flatMap(({ service }) => service?.id ?? [])
  const remaining = points.filter((point) => !chosen.has(point))
  await parts.store.update((state) => reviseClaims(state, targetId, services, remaining))
  await repository.prune(signal).catch((error: unknown) => {
    const cause = CroftError.from(error).message
    throw new CroftError('Backup', t('point.not-pruned', { cause }), { cause: error })
  })
}

/** `id` may be the beginning of one. */
function findPoint(points: RestorePoint[], id: string, target: string): RestorePoint {
  const [point, another] = points.filter((point) => point.id.startsWith(id))
  if (!point) throw new CroftError('NotFound', t('point.unknown', { id, target }))
  if (another) throw new CroftError('InvalidRequest', t('point.ambiguous', { id }))
  return point
}
