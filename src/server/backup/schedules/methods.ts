import { z } from 'zod'
import { Guid, PackageId } from '../../../core/ids.ts'
import { method } from '../../api/method.ts'
import { listSchedules, removeSchedule, setSchedule } from './edit.ts'
import { ScheduleInput, ScheduleName } from './input.ts'

const Named = z.object({ name: ScheduleName })

const NamedSchedule = Named.extend({
  kind: z.enum(['backup', 'verify']),
  targetId: z.string(),
  packageIds: z.array(PackageId).nullable(),
  cron: z.string(),
  timeZone: z.string(),
  retention: z
    .object({ last: z.int(), daily: z.int(), weekly: z.int(), monthly: z.int() })
    .nullable(),
  lastRun: z.string().nullable(),
  nextRun: z.string(),
})

export const scheduleMethods = [
  method('backup.schedule.set', {
    description:
      'Make a schedule, or replace the one of this name. `cron` has five fields. Without `packageIds` it covers all services, and without `retention` it keeps every restore point.',
    scope: 'admin',
    mcp: 'Its retention deletes restore points.',
    input: ScheduleInput,
    output: NamedSchedule,
    run: ({ store }, input) => setSchedule(store, input),
  }),
  method('backup.schedule.list', {
    description: 'List the schedules.',
    scope: 'read',
    mcp: true,
    output: z.array(NamedSchedule),
    run: ({ store }) => listSchedules(store.state),
  }),
  method('backup.schedule.remove', {
    description: 'Remove a schedule. Its restore points stay, and a run that has begun goes on.',
    scope: 'admin',
    mcp: true,
    input: Named,
    run: ({ store }, { name }) => removeSchedule(store, name),
  }),
  method('backup.schedule.run', {
    description: 'Run a schedule now, with its retention. Returns the id of the job.',
    scope: 'admin',
    mcp: true,
    input: Named,
    output: Guid,
    run: async ({ backups }, { name }) => {
      const id = await backups.scheduler.run(name)
      backups.reports.markAskedFor(id)
      return id
    },
  }),
] as const
