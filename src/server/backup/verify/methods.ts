import { z } from 'zod'
import { Guid, Id } from '../../../core/ids.ts'
import { method } from '../../api/method.ts'
import { Selection } from '../schedules/input.ts'

export const verifyMethods = [
  method('backup.verify', {
    description:
      'Check a target’s repository, reading `readData` percent of its data (5 unless given), and rehearse a restore of each service’s newest point. Without `packageIds`, of all that this server has backed up there. Returns the id of the job.',
    scope: 'admin',
    mcp: true,
    input: z.object({
      targetId: Id,
      packageIds: Selection,
      readData: z.number().min(0).max(100).nullish(),
    }),
    output: Guid,
    run: ({ backups }, { targetId, packageIds, readData }) => {
      const { parts } = backups
      const request = { targetId, schedule: null, services: packageIds ?? [] }
      return parts.jobs.submit({ kind: 'verify', ...request }, async (run) => {
        const { verify } = await import('./verify.ts')
        await verify(parts, run, { ids: packageIds, readData })
      })
    },
  }),
] as const
