import { statfs } from 'node:fs/promises'
import { rowsOf } from '../network/host/proc.ts'
import type { MetricsSample } from './sample.ts'

const KIB = 1024

/** In the kernel's ticks, summed over all cores. */
export interface CpuTimes {
  busy: number
  total: number
}

export interface Traffic {
  received: number
  sent: number
}

/** From /proc/stat. */
export function parseCpuTimes(stat: string): CpuTimes {
  const [, ...columns] = stat.slice(0, stat.indexOf('\n')).split(/\s+/)
  // The two after these are the time of guests, which `user` and `nice` include.
  const times = columns.slice(0, 8).map(Number)
  const [, , , idle = 0, waitingForDisk = 0] = times
  const total = times.reduce((sum, time) => sum + time, 0)
  return { busy: total - idle - waitingForDisk, total }
}

/** From /proc/meminfo. Caches that the kernel can drop do not count as used. */
export function parseMemory(meminfo: string): MetricsSample['memory'] {
  const bytes = (name: string): number =>
    Number(new RegExp(`^${name}: +(\\d+)`, 'm').exec(meminfo)?.[1] ?? 0) * KIB
  return {
    total: bytes('MemTotal'),
    used: bytes('MemTotal') - bytes('MemAvailable'),
    swapTotal: bytes('SwapTotal'),
    swapUsed: bytes('SwapTotal') - bytes('SwapFree'),
  }
}

/** From /proc/net/dev: the bytes that each interface has carried so far. */
export function parseTraffic(dev: string): Map<string, Traffic> {
  const rows = rowsOf(dev.replaceAll(':', ' ')).slice(2)
  return new Map(
    rows.map(([name = '', ...counters]) => [
      name,
      { received: Number(counters[0]), sent: Number(counters[8]) },
    ]),
  )
}

/** `available` leaves out the blocks that are reserved for root, as `df` does. */
export async function diskOf(path: string): Promise<MetricsSample['disk']> {
  const { bsize, blocks, bfree, bavail } = await statfs(path)
  return { total: blocks * bsize, used: (blocks - bfree) * bsize, available: bavail * bsize }
}
