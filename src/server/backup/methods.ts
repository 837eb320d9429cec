import { z } from 'zod'
import { Guid } from '../../core/ids.ts'
import { method } from '../api/method.ts'
import { Job } from './job.ts'
import { pointMethods } from './points/methods.ts'
import { reportMethods } from './reports/methods.ts'
import { scheduleMethods } from './schedules/methods.ts'
import { targetMethods } from './targets/methods.ts'
import { verifyMethods } from './verify/methods.ts'

const JobId = z.object({ id: Guid })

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
  ...pointMethods,
  ...jobMethods,
  ...verifyMethods,
  ...scheduleMethods,
  ...reportMethods,
] as const
