import { writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { CroftError, hasErrno } from '../core/error.ts'
import type { Cgroups } from './cgroups.ts'
import { unlessGone } from './files.ts'
import { CPU_PERIOD, cpuQuota } from './limits.ts'
import { t } from './messages.ts'
import type { Quota } from './spec.ts'
import { findFile, memoryOf, type Memory } from './usage.ts'

const MIB = 1024 * 1024
/** A limit just above what is held would kill at the next allocation. */
const HEADROOM = 16 * MIB

/** Changes the limits of a running sandbox. One that has gone is no error. */
export async function applyQuota(cgroups: Cgroups, id: string, quota: Quota): Promise<void> {
  const memory = await memoryOf(cgroups)
  if (!memory) return
  // Whatever can be refused comes before the first change.
  const cpu = await cpuSetting(cgroups, quota.cpus)
  await limitMemory(id, memory, quota.memory)
  if (cpu) await write(cpu.file, cpu.value)
}

/** Asked for less than is held, cgroup v2 kills until it fits. Only v1 refuses by itself. */
async function limitMemory(id: string, memory: Memory, limit: number): Promise<void> {
  const refusal = (least: number): CroftError => {
    const needed = Math.ceil(least / MIB)
    const info = { reason: 'in-use', needed: needed * MIB }
    return new CroftError('InvalidRequest', t('sandbox.holds-more', { id, needed }), { info })
  }
  const needed = Math.min(memory.held + HEADROOM, memory.limit)
  if (limit < needed) throw refusal(needed)
  try {
    await write(memory.limitFile, String(limit))
  } catch (error) {
    throw hasErrno(error, 'EBUSY') ? refusal(Math.max(memory.used, limit) + HEADROOM) : error
  }
}

/** Null if there is nothing to write. */
async function cpuSetting(
  cgroups: Cgroups,
  cpus: number | null,
): Promise<{ file: string; value: string } | null> {
  const quota = cpus === null ? null : String(cpuQuota(cpus))
  const v1 = await findFile(cgroups, 'cpu.cfs_quota_us')
  if (v1) return { file: join(v1.folder, 'cpu.cfs_quota_us'), value: quota ?? '-1' }

  if (quota !== null) await enableCpuController(cgroups)
  const v2 = await findFile(cgroups, 'cpu.max')
  if (v2) return { file: join(v2.folder, 'cpu.max'), value: `${quota ?? 'max'} ${CPU_PERIOD}` }
  if (quota === null) return null
  throw new CroftError('Lxc', t('sandbox.no-cpu-limit'))
}

/** runc has enabled it, but systemd switches it off again while none of its own units needs it. */
async function enableCpuController(cgroups: Cgroups): Promise<void> {
  const v2 = await findFile(cgroups, 'memory.max')
  if (!v2 || (await findFile(cgroups, 'cpu.max'))) return
  await write(join(dirname(v2.folder), 'cgroup.subtree_control'), '+cpu')
}

async function write(file: string, value: string): Promise<void> {
  await unlessGone(writeFile(file, value))
}
