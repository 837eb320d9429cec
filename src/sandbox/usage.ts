import { existsSync } from 'node:fs'
import { totalmem } from 'node:os'
import { join } from 'node:path'
import type { Cgroups } from './cgroups.ts'
import { readText } from './files.ts'
import type { Usage } from './spec.ts'

/** What cgroup v2, and then v1, calls each thing. */
const MEMORY_NAMES = [
  {
    used: 'memory.current',
    limit: 'memory.max',
    events: 'memory.events',
    idleCache: 'inactive_file',
    otherCaches: ['active_file', 'slab_reclaimable'],
  },
  {
    used: 'memory.usage_in_bytes',
    limit: 'memory.limit_in_bytes',
    events: 'memory.oom_control',
    idleCache: 'total_inactive_file',
    otherCaches: ['total_active_file'],
  },
]

/** In bytes. */
export interface Memory {
  /** Leaves out the file cache that the kernel would drop first. */
  used: number
  /** Leaves out every cache: to get below this, the kernel must swap or kill. */
  held: number
  limit: number
  limitFile: string
}

/** Zero once the sandbox has gone. */
export async function usageOf(cgroups: Cgroups): Promise<Usage> {
  const memory = await memoryOf(cgroups)
  return {
    memory: memory?.used ?? 0,
    memoryLimit: Math.min(memory?.limit ?? Infinity, totalmem()),
    cpuTime: await cpuTimeOf(cgroups),
  }
}

/** Null once the sandbox has gone. */
export async function memoryOf(cgroups: Cgroups): Promise<Memory | null> {
  for (const names of MEMORY_NAMES) {
    const found = await findFile(cgroups, names.used)
    if (!found) continue
    const stat = await readText(join(found.folder, 'memory.stat'))
    const used = Number(found.text) - counter(stat, names.idleCache)
    const held = names.otherCaches.reduce((rest, name) => rest - counter(stat, name), used)
    const limitFile = join(found.folder, names.limit)
    const limit = Number(await readText(limitFile)) || Infinity
    return { used: Math.max(used, 0), held: Math.max(held, 0), limit, limitFile }
  }
  return null
}

export async function memoryKills(cgroups: Cgroups): Promise<number> {
  for (const { events } of MEMORY_NAMES) {
    const found = await findFile(cgroups, events)
    if (found) return counter(found.text, 'oom_kill')
  }
  return 0
}

/** The file `name`, from whichever hierarchy has it. */
export async function findFile(
  cgroups: Cgroups,
  name: string,
): Promise<{ folder: string; text: string } | null> {
  // With v1 there are a dozen folders, and a failed read costs far more than this test.
  const folder = cgroups.find((candidate) => existsSync(join(candidate, name)))
  if (folder === undefined) return null
  const text = await readText(join(folder, name))
  return text === null ? null : { folder, text }
}

async function cpuTimeOf(cgroups: Cgroups): Promise<number> {
  // First, because v1 has a `cpu.stat` too, which lacks the time.
  const nanoseconds = await findFile(cgroups, 'cpuacct.usage')
  if (nanoseconds) return Number(nanoseconds.text) / 1e9
  return counter((await findFile(cgroups, 'cpu.stat'))?.text, 'usage_usec') / 1e6
}

function counter(table: string | null | undefined, name: string): number {
  return Number(new RegExp(`^${name} (\\d+)$`, 'm').exec(table ?? '')?.[1] ?? 0)
}
