import { totalmem } from 'node:os'
import type { Limits } from './spec.ts'

const MIB = 1024 * 1024
const MIN_RESERVE = 256 * MIB
const MAX_PIDS = 8192

/** The kernel hands out processor time anew after this many microseconds. It is its own default. */
export const CPU_PERIOD = 100_000

/** Microseconds in each period. */
export function cpuQuota(cpus: number): number {
  return Math.round(cpus * CPU_PERIOD)
}

/** Packages state no ceiling, so these only keep one of them from taking the host down. */
export function defaultLimits(hostMemory = totalmem()): Limits {
  const reserve = Math.min(Math.max(hostMemory / 10, MIN_RESERVE), hostMemory / 2)
  return { memory: Math.floor((hostMemory - reserve) / MIB) * MIB, pids: MAX_PIDS }
}
