import { z } from 'zod'
import { Guid, PackageId } from '../../core/ids.ts'
import { Progress } from '../../package/abi/progress.ts'

const Status = z.enum(['waiting', 'running', 'succeeded', 'failed', 'cancelled'])

export const Phase = z.enum([
  ...['connecting', 'checking', 'pruning', 'settings'],
  ...['stopping', 'collecting', 'uploading', 'downloading', 'restoring', 'starting'],
] as const)
export type Phase = z.output<typeof Phase>

const Work = z.object({
  status: Status,
  /** What is being done, while it runs. */
  phase: Phase.nullable(),
  progress: Progress,
  error: z.string().nullable(),
})

/** What a job has done for one service. */
export const ServiceResult = Work.extend({
  /** The restore point that was made, restored or rehearsed, and the data in it. */
  point: z
    .object({ id: z.string(), time: z.string(), files: z.number(), bytes: z.number() })
    .nullable(),
  /** Bytes that a backup added to the target. */
  added: z.number().nullable(),
  /** How far a rehearsal got. */
  reached: z.enum(['restored', 'healthy']).nullable(),
})
export type ServiceResult = z.output<typeof ServiceResult>

/** It has succeeded only if every service has. `error` is for what concerns no single service. */
export const Job = Work.extend({
  id: Guid,
  kind: z.enum(['backup', 'verify', 'restore']),
  targetId: z.string(),
  schedule: z.string().nullable(),
  startedAt: z.string(),
  endedAt: z.string().nullable(),
  services: z.record(PackageId, ServiceResult),
})
export type Job = z.output<typeof Job>
