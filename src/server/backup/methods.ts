import { z } from 'zod'
import { Guid } from '../../core/ids.ts'
import { Flag } from '../api/flag.ts'
import { method } from '../api/method.ts'
import { entryOf } from '../services/state.ts'
import { Job } from './job.ts'
import { PointId } from './point.ts'
import { pointMethods } from './points/methods.ts'
import { reportMethods } from './reports/methods.ts'
import { Selection } from './schedules/input.ts'
import { scheduleMethods } from './schedules/methods.ts'
import { targetMethods } from './targets/methods.ts'
import { TargetId } from './targets/schemas.ts'
import { verifyMethods } from './verify/methods.ts'

const JobId = z.object({ id: Guid })

const workMethods = [
  method('backup.create', {
    description:
      'Back services up, by default all, each with the server’s settings. Returns the id of the job.',
    scope: 'operate',
    mcp: true,
    input: z.object({ targetId: TargetId, packageIds: Selection }),
    output: Guid,
    run: async ({ backups: { parts }, store }, { targetId, packageIds }) => {
      const { backUp } = await import('./create.ts')
      for (const id of packageIds ?? []) entryOf(store.state, id)
      const request = { targetId, schedule: null, services: packageIds ?? [] }
      return parts.jobs.submit({ kind: 'backup', ...request }, (run) =>
        backUp(parts, run, packageIds),
      )
    },
  }),
  method('package.backup.restore', {
    description:
      'Restore the newest point of each service in `ids`, by default of all, or the one point `pointId`. `serverId` chooses among the servers that share a target. `settings` also restores the server’s own and its CA, which by default happens only when all is restored onto a server without services. Returns the id of the job.',
    scope: 'admin',
    mcp: true,
    input: z.object({
      targetId: TargetId,
      ids: Selection,
      pointId: PointId.nullish(),
      serverId: z.string().max(64).nullish(),
      settings: z.boolean().nullish(),
      trustNewKey: Flag,
    }),
    output: Guid,
    run: async ({ backups: { parts } }, input) => {
      const { restore } = await import('./restore.ts')
      const request = { targetId: input.targetId, schedule: null, services: input.ids ?? [] }
      return parts.jobs.submit({ kind: 'restore', ...request }, (run) => restore(parts, run, input))
    },
  }),
] as const

const jobMethods = [
  method('backup.job.get', {
    description: 'How a backup, a check or a restore is going, or how it ended.',
    scope: 'read',
    mcp: true,
    input: JobId,
    output: Job,
    run: ({ backups }, { id }) => backups.jobs.get(id),
  }),
  method('backup.job.wait', {
    description:
      'Wait until a job has ended, and return it. Its `status` tells whether it succeeded.',
    scope: 'read',
    mcp: true,
    input: JobId,
    output: Job,
    run: ({ backups }, { id }, { signal }) => backups.jobs.wait(id, signal),
  }),
  method('backup.job.cancel', {
    description: 'Cancel a job. The services that it has finished stay finished.',
    scope: 'admin',
    mcp: true,
    input: JobId,
    run: ({ backups }, { id }) => backups.jobs.cancel(id),
  }),
] as const

export const backupMethods = [
  ...targetMethods,
  ...workMethods,
  ...pointMethods,
  ...jobMethods,
  ...verifyMethods,
  ...scheduleMethods,
  ...reportMethods,
] as const
