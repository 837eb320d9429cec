import { readFileSync, writeFileSync } from 'node:fs'
import { availableParallelism, totalmem } from 'node:os'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import type { MetricsSample } from '../../src/client/index.ts'
import { localClient } from '../../src/client/node.ts'
import { recordedCgroups } from '../../src/sandbox/cgroups.ts'
import { findFile } from '../../src/sandbox/usage.ts'
import { fixture, inlinePackage } from '../support/fixtures.ts'
import { Namespace } from '../support/namespace.ts'
import { TestServer } from '../support/server.ts'
import { Owned, patiently } from './owner.ts'

const MIB = 1024 * 1024
/** With swap, what is over a limit goes there and nothing is killed. */
const hasSwap = readFileSync('/proc/swaps', 'utf8').trim().includes('\n')

/** Its `main` does what the file `job` in its volume says. */
const code = `
  const { spawn } = require('node:child_process')
  const hold = (mib) => 'globalThis.held = Buffer.alloc(' + mib + ' << 20, 1); setInterval(() => held, 1e3)'
  exports.main = async () => {
    const job = require('node:fs').readFileSync('/media/startos/volumes/main/job', 'utf8')
    if (job === 'swell') setTimeout(() => Buffer.alloc(600 << 20, 1), 100)
    const script = { spin: 'for (;;);', hold: hold(200), gorge: hold(600) }[job] ?? ''
    const child = spawn(process.execPath, ['-e', script])
    return { build: async () => ({ term: async () => void child.kill('SIGKILL') }) }
  }`

let laptop: Namespace
let server: TestServer
let worker: Owned

beforeAll(async () => {
  laptop = await Namespace.create()
  const addresses = { address: '192.168.50.1/24', peerAddress: '192.168.50.2/24' }
  server = await TestServer.start({ prepare: (host) => host.link(laptop, addresses) })
  await server.install(await inlinePackage({ id: 'worker', code }))
  worker = new Owned(server, 'worker')
})

afterAll(async () => {
  await using _laptop = laptop
  await server?.[Symbol.asyncDispose]()
})

async function work(job: string, limits: object = {}) {
  await worker.stop()
  await worker.call('set-limits', { memory: null, cpus: null, ...limits })
  writeFileSync(worker.path('job'), job)
  await worker.call('start')
}

const metrics = (): Promise<MetricsSample> => server.call('server.metrics')
const use = async () => (await metrics()).packages['worker']

async function cgroupFile(id: string, ...names: string[]): Promise<string> {
  const cgroups = await recordedCgroups(join(server.paths.run, 'sandboxes', id, 'cgroups.json'))
  const found = await Promise.all(names.map((name) => findFile(cgroups, name)))
  return found.map((file) => file?.text).join('')
}

/** As the kernel has them. */
async function inForce(id: string) {
  const quota = parseInt(await cgroupFile(id, 'cpu.max', 'cpu.cfs_quota_us'))
  const memory = Number(await cgroupFile(id, 'memory.max', 'memory.limit_in_bytes'))
  return { memory, cpus: quota > 0 ? quota / 100_000 : null }
}

test('streams samples of the machine and of each package', async () => {
  const client = localClient(server.paths.controlSocket)
  onTestFinished(() => client.close())
  const { guid, metrics: first } = await client.call('server.metrics.follow')
  const samples: MetricsSample[] = []
  for await (const batch of client.follow<MetricsSample[]>(guid)) {
    samples.push(...batch)
    if (samples.at(-1)!.time > first.time) break
  }
  expect(samples).toContainEqual(first)

  const { cpu, memory, disk, packages } = samples.at(-1)!
  expect(cpu.cores).toBe(availableParallelism())
  expect(cpu.used).toBeLessThanOrEqual(cpu.cores)
  expect(memory.total).toBe(totalmem())
  expect(memory.used).toBeGreaterThan(packages['worker']!.memory)
  expect(disk.used + disk.available).toBeLessThanOrEqual(disk.total)
  expect(packages['worker']!.memory).toBeGreaterThan(MIB)
})

test('measures what the machine sends to the network', async () => {
  const downloads = [
    'curl',
    '--silent',
    '--noproxy',
    '*',
    'http://192.168.50.1/ca.crt?[1-50]',
  ] as const
  const sendsMore = async () => {
    await laptop.run(downloads)
    const { sent, received } = (await metrics()).network
    return received > 0 && sent > 2 * received
  }
  await expect.poll(sendsMore, patiently).toBe(true)
})

test.each([
  [{ memory: 64 * MIB }, 'between 128 MiB and'],
  [{ memory: totalmem() + 1 }, 'between 128 MiB and'],
  [{ cpus: 0 }, 'between 0.1 and'],
  [{ memory: 256 * MIB, cpus: availableParallelism() + 1 }, 'between 0.1 and'],
  [{ memory: '1G' }, 'memory'],
  [{ id: 'absent', cpus: 1 }, 'not installed'],
])('refuses the limits %o', async (limits, cause) => {
  await expect(worker.call('set-limits', limits)).rejects.toThrow(cause)
  expect((await worker.entry()).limits).toEqual({ memory: null, cpus: null })
})

test('holds a busy service to its share of the processor, and lets it go again', async () => {
  await work('spin')
  await worker.call('set-limits', { cpus: 0.1 })
  const throttled = async () =>
    /nr_throttled (\d+)/.exec(await cgroupFile('worker', 'cpu.stat'))![1]
  await expect.poll(async () => Number(await throttled()), patiently).toBeGreaterThan(5)
  await expect.poll(async () => (await use())?.cpu, patiently).toBeCloseTo(0.1, 1)

  await worker.call('set-limits', { cpus: null })
  expect((await inForce('worker')).cpus).toBeNull()
})

test('refuses less memory than a service holds, and takes it once that has stopped', async () => {
  await work('hold')
  await expect.poll(async () => (await use())?.memory, patiently).toBeGreaterThan(200 * MIB)
  const [processes, before] = [worker.processes(), await inForce('worker')]
  const limits = { memory: 160 * MIB, cpus: 1 }
  await expect(worker.call('set-limits', limits)).rejects.toThrow(/at least \d+ MiB/)
  expect(await inForce('worker')).toEqual(before)
  expect(worker.processes()).toEqual(processes)
  expect((await worker.entry()).limits).toEqual({ memory: null, cpus: null })

  await worker.stop()
  await expect.poll(async () => (await use())?.memory, patiently).toBeLessThan(128 * MIB)
  await worker.call('set-limits', limits)
  expect((await server.call('package.stats')).worker.memory_limit).toBe(160)
})

test.skipIf(hasSwap).each([
  ['a daemon', 'gorge', 192],
  ['the agent', 'swell', 200],
])('tells the owner that %s was killed at the memory limit', async (_, job, limit) => {
  await work(job, { memory: limit * MIB })
  await expect
    .poll(async () => (await worker.notifications())[0], patiently)
    .toMatchObject({
      level: 'error',
      title: 'worker ran out of memory',
      message: expect.stringContaining(`limited to ${limit} MiB`),
    })
  await worker.stop()
})

test('keeps limits through an update, a rollback, a crash and a restart', async () => {
  await server.install(await fixture('web'))
  const web = new Owned(server, 'web')
  await web.call('set-limits', { memory: 128 * MIB })
  await web.call('set-limits', { cpus: 0.75 })
  await web.start()
  const expectKept = async () => {
    const limits = { memory: 128 * MIB, cpus: 0.75 }
    await web.healthy()
    expect((await web.entry()).limits).toEqual(limits)
    expect(await inForce('web')).toEqual(limits)
  }
  await expectKept()

  await expect(server.install(await fixture('web-bad-migration'))).rejects.toThrow()
  await expectKept()
  await server.install(await fixture('web-v2'))
  await expectKept()
  await server.kill()
  await server.restart()
  await expectKept()
  await server.restart()
  await expectKept()
  expect(await web.call('subcontainers')).toMatchObject([{ name: 'httpd', imageId: 'busybox' }])
})
