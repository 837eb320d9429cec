import { availableParallelism, totalmem } from 'node:os'
import { z } from 'zod'
import { CroftError } from '../../../core/error.ts'
import { MIN_CPUS, MIN_MEMORY } from '../../../core/least-limits.ts'
import { defaultLimits } from '../../../sandbox/limits.ts'
import type { Quota } from '../../../sandbox/spec.ts'
import type { ResourceLimits } from '../state.ts'
import { t } from './messages.ts'

const MIB = 1024 * 1024

export const LimitsInput = z.object({ memory: z.int().nullish(), cpus: z.number().nullish() })

export type LimitsInput = z.output<typeof LimitsInput>

export function requireWithinBounds({ memory, cpus }: LimitsInput): void {
  if (typeof memory === 'number' && (memory < MIN_MEMORY || memory > totalmem())) {
    const bounds = { min: MIN_MEMORY / MIB, max: Math.floor(totalmem() / MIB) }
    throw new CroftError('InvalidRequest', t('limits.bad-memory', bounds))
  }
  if (typeof cpus === 'number' && (cpus < MIN_CPUS || cpus > availableParallelism())) {
    const bounds = { min: MIN_CPUS, max: availableParallelism() }
    throw new CroftError('InvalidRequest', t('limits.bad-cpus', bounds))
  }
}

/** The host keeps its reserve whatever the owner allows, also on a smaller machine than before. */
export function quotaFor({ memory, cpus }: ResourceLimits): Quota {
  return {
    memory: Math.min(memory ?? Infinity, defaultLimits().memory),
    cpus: cpus === null ? null : Math.min(cpus, availableParallelism()),
  }
}
