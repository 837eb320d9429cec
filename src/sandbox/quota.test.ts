import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { scratchFolder } from '../../test/support/scratch.ts'
import { applyQuota } from './quota.ts'
import { memoryKills, usageOf } from './usage.ts'

const MIB = 1024 * 1024

/** The same sandbox under each layout: 300 MiB, half of it cache, 2.5 s of work and two kills. */
const UNIFIED = {
  'box/memory.current': `${300 * MIB}\n`,
  'box/memory.max': `${512 * MIB}\n`,
  'box/memory.stat': `anon 1\ninactive_file ${100 * MIB}\nactive_file ${40 * MIB}\nslab_reclaimable ${10 * MIB}\n`,
  'box/memory.events': 'low 0\nhigh 0\nmax 31\noom 3\noom_kill 2\noom_group_kill 0\n',
  'box/cpu.stat': 'usage_usec 2500000\nuser_usec 2000000\nsystem_usec 500000\n',
  'box/cpu.max': 'max 100000\n',
}

const HYBRID = {
  'cpu/cpu.stat': 'nr_periods 0\nnr_throttled 0\n',
  'cpu/cpu.cfs_quota_us': '-1\n',
  'cpuacct/cpuacct.usage': '2500000000\n',
  'memory/memory.usage_in_bytes': `${300 * MIB}\n`,
  'memory/memory.limit_in_bytes': `${512 * MIB}\n`,
  'memory/memory.stat': `inactive_file 1\ntotal_inactive_file ${100 * MIB}\ntotal_active_file ${50 * MIB}\n`,
  'memory/memory.oom_control': 'oom_kill_disable 0\nunder_oom 0\noom_kill 2\n',
}

async function cgroupsOf(files: Record<string, string>) {
  const root = await scratchFolder()
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true })
    writeFileSync(join(root, path), text)
  }
  const cgroups = [...new Set(Object.keys(files).map((path) => join(root, dirname(path))))]
  return { root, cgroups, read: (path: string) => readFileSync(join(root, path), 'utf8').trim() }
}

describe.each([
  { name: 'v2', files: UNIFIED, cpuFile: 'box/cpu.max', half: '50000 100000', all: 'max 100000' },
  { name: 'v1', files: HYBRID, cpuFile: 'cpu/cpu.cfs_quota_us', half: '50000', all: '-1' },
])('with cgroup $name', ({ files, cpuFile, half, all }) => {
  test('reads what a sandbox uses', async () => {
    const { cgroups } = await cgroupsOf(files)
    const usage = { memory: 200 * MIB, memoryLimit: 512 * MIB, cpuTime: 2.5 }
    expect(await usageOf(cgroups)).toEqual(usage)
    expect(await memoryKills(cgroups)).toBe(2)
  })

  test('sets limits, also below what caches take, and lifts them', async () => {
    const { cgroups, read } = await cgroupsOf(files)
    await applyQuota(cgroups, 'web', { memory: 166 * MIB, cpus: 0.5 })
    expect((await usageOf(cgroups)).memoryLimit).toBe(166 * MIB)
    expect(read(cpuFile)).toBe(half)
    await applyQuota(cgroups, 'web', { memory: 166 * MIB, cpus: null })
    expect(read(cpuFile)).toBe(all)
  })

  test('refuses less memory than is held, and changes nothing', async () => {
    const { cgroups, read } = await cgroupsOf(files)
    await expect(applyQuota(cgroups, 'web', { memory: 160 * MIB, cpus: 0.5 })).rejects.toThrow(
      'at least 166 MiB',
    )
    expect((await usageOf(cgroups)).memoryLimit).toBe(512 * MIB)
    expect(read(cpuFile)).toBe(all)
  })
})

test('lets a sandbox that is close to its memory limit keep it', async () => {
  const { cgroups, read } = await cgroupsOf({ ...UNIFIED, 'box/memory.current': `${655 * MIB}` })
  await applyQuota(cgroups, 'web', { memory: 512 * MIB, cpus: 1 })
  expect(read('box/cpu.max')).toBe('100000 100000')
})

test('asks for the cpu controller where it is off, and says so if that does not help', async () => {
  const { root, cgroups, read } = await cgroupsOf(UNIFIED)
  rmSync(join(root, 'box/cpu.max'))
  await applyQuota(cgroups, 'web', { memory: 400 * MIB, cpus: null })
  await expect(applyQuota(cgroups, 'web', { memory: 300 * MIB, cpus: 1 })).rejects.toThrow(
    'cannot limit processor time',
  )
  expect(read('cgroup.subtree_control')).toBe('+cpu')
  expect(read('box/memory.max')).toBe(String(400 * MIB))
})

test('finds nothing in use by a sandbox that has gone', async () => {
  const cgroups = [join(await scratchFolder(), 'gone')]
  await applyQuota(cgroups, 'web', { memory: 400 * MIB, cpus: 1 })
  expect(await usageOf(cgroups)).toMatchObject({ memory: 0, cpuTime: 0 })
})
