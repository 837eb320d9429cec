import { readdir, readFile, rmdir } from 'node:fs/promises'
import { join } from 'node:path'
import { z } from 'zod'
import { writeFileAtomic } from '../core/atomic-file.ts'
import { hasErrno } from '../core/error.ts'
import { planCgroups, type CgroupPlan } from './cgroup-plan.ts'
import { readJson, readText, unlessGone } from './files.ts'
import { mountTable } from './mounts/table.ts'

/** One sandbox's folder in each hierarchy. Some may not exist. */
export type Cgroups = readonly string[]

/** Whatever is in these gets killed, so a damaged file must not be able to name another's. */
const Recorded = z.array(z.string().regex(/^\/sys\/fs\/cgroup\/(.+\/)?croft-[^/]+$/))

/** Notes the folders before runc makes them, so that they are found whenever it is interrupted. */
export async function reserveCgroups(file: string, name: string): Promise<CgroupPlan> {
  const membership = await readFile('/proc/self/cgroup', 'utf8')
  const plan = planCgroups(`croft-${name}`, await mountTable(), membership)
  await writeFileAtomic(file, JSON.stringify(plan.folders))
  return plan
}

export async function recordedCgroups(file: string): Promise<Cgroups> {
  return (await readJson(file, Recorded)) ?? []
}

export async function processesIn(cgroups: Cgroups): Promise<number[]> {
  const lists = await Promise.all(cgroups.map((folder) => readText(join(folder, 'cgroup.procs'))))
  // A process of a PID namespace that we cannot see is listed as 0.
  return [...new Set(lists.join('\n').split('\n').map(Number))].filter((pid) => pid > 1)
}

export async function killProcesses(cgroups: Cgroups): Promise<void> {
  for (const pid of await processesIn(cgroups)) {
    try {
      process.kill(pid, 'SIGKILL')
    } catch (error) {
      if (!hasErrno(error, 'ESRCH')) throw error
    }
  }
}

/** False while a process is still in one of them. */
export async function removeCgroups(cgroups: Cgroups): Promise<boolean> {
  try {
    for (const folder of cgroups) await removeCgroup(folder)
    return true
  } catch (error) {
    if (hasErrno(error, 'EBUSY')) return false
    throw error
  }
}

async function removeCgroup(folder: string): Promise<void> {
  const entries = (await unlessGone(readdir(folder, { withFileTypes: true }))) ?? []
  for (const entry of entries) if (entry.isDirectory()) await removeCgroup(join(folder, entry.name))
  await unlessGone(rmdir(folder))
}
