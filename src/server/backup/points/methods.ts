import { z } from 'zod'
import { PackageId } from '../../../core/ids.ts'
import { method } from '../../api/method.ts'
import { PointId, RestorePoint } from '../point.ts'
import { TargetId } from '../targets/schemas.ts'

const MAX_FORGOTTEN = 1000

export const pointMethods = [
  method('backup.list', {
    description: 'The restore points on a target, newest first. With `id`, those of one service.',
    scope: 'read',
    mcp: true,
    input: z.object({ targetId: TargetId, id: PackageId.nullish() }),
    output: z.array(RestorePoint),
    async run({ backups }, { targetId, id }, { signal }) {
      const { listPoints } = await import('./points.ts')
      return listPoints(backups.parts, targetId, id ?? null, signal)
    },
  }),
  method('backup.forget', {
    description: 'Delete restore points for good, and free the space that only they took.',
    scope: 'admin',
    mcp: 'It deletes backups, which nothing can bring back.',
    input: z.object({ targetId: TargetId, pointIds: z.array(PointId).min(1).max(MAX_FORGOTTEN) }),
    async run({ backups }, { targetId, pointIds }, { signal }) {
      const { forgetPoints } = await import('./points.ts')
      await forgetPoints(backups.parts, targetId, pointIds, signal)
    },
  }),
] as const
