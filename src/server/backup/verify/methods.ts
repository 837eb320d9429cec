import { z } from 'zod'
import { CroftError } from '../../../core/error.ts'
import { Guid } from '../../../core/ids.ts'
import { method } from '../../api/method.ts'
import { Selection } from '../schedules/input.ts'
import { TargetId } from '../targets/schemas.ts'
import { t } from './messages.ts'
import { isVenue } from './venue.ts'

export const verifyMethods = [
  method('backup.verify', {
    description:
      'Check a target’s repository, reading `readData` percent of its data (5 unless given), and rehearse a restore of each service’s newest point. Without `packageIds`, of all that this server has backed up there. Returns the id of the job.',
    scope: 'admin',
    mcp: true,
    input: z.object({
      targetId: TargetId,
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
  method('backup.rehearse', {
    description:
      'Restore the service in a fetched restore point. Only the blank server that `backup.verify` starts accepts this.',
    scope: 'local',
    mcp: 'It is for the server itself.',
    input: z.object({ folder: z.string() }),
    run: async ({ paths, backups }, { folder }, { signal }) => {
      if (!isVenue(paths)) throw new CroftError('InvalidRequest', t('verify.not-a-rehearsal'))
      const { restoreFolder } = await import('../restore.ts')
      await restoreFolder(backups.parts, folder, {
        report: () => undefined,
        signal,
        trustNewKey: false,
      })
    },
  }),
] as const
