import { z } from 'zod'
import { Id, PackageId } from '../../../core/ids.ts'
import { TargetId } from '../targets/schemas.ts'
import { t } from './messages.ts'
import { MAX_KEPT } from './schedule.ts'

export const ScheduleName = Id

/** Null for all. An empty list is refused, since it could mean either all or none. */
export const Selection = z
  .array(PackageId)
  .min(1)
  .max(250)
  .nullish()
  .transform((ids) => (ids ? [...new Set(ids)] : null))

const Count = z.int().min(0).max(MAX_KEPT).default(0)

// Strict, or a misspelt number would count as zero and cost restore points.
const Retention = z
  .strictObject({ last: Count, daily: Count, weekly: Count, monthly: Count })
  .refine((counts) => Object.values(counts).some((count) => count > 0), {
    error: () => t('schedule.keeps-nothing'),
  })

export const ScheduleInput = z.object({
  name: ScheduleName,
  kind: z.enum(['backup', 'verify']),
  targetId: TargetId,
  packageIds: Selection,
  cron: z.string().trim().max(256),
  timeZone: z.string().max(64),
  retention: Retention.nullable().default(null),
})
export type ScheduleInput = z.output<typeof ScheduleInput>
