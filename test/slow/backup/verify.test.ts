import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { chmodSync, mkdtempSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test, vi } from 'vitest'
import { venueOf } from '../../../src/server/backup/verify/venue.ts'
import { addFolder, cast, installActor, jobOf, PEER, type Role } from '../../backup/actor.ts'
import { fixture } from '../../support/fixtures.ts'
import { leftovers, sandboxProcesses } from '../../support/leftovers.ts'
import { Namespace } from '../../support/namespace.ts'
import { findProcesses, until } from '../../support/process.ts'
import { TestServer } from '../../support/server.ts'

const MEMORY = 200 * 1024 * 1024

let server: TestServer
let peer: Namespace
let drive: string
let base: string

beforeAll(async () => {
  // The live server's socket then fits an address, and the rehearsal's does not.
  base = mkdtempSync('/tmp/croft-'.padEnd(54, 'x'))
  chmodSync(base, 0o755)
  vi.stubEnv('TMPDIR', base)
  peer = await Namespace.create()
  server = await TestServer.start({
    prepare: (host) =>
      host.link(peer, { address: '192.168.50.1/24', peerAddress: `${PEER.host}/24` }),
  })
  vi.unstubAllEnvs()
  drive = await addFolder(server, 'usb')
  await installActor(server, 'actor')
})
afterAll(async () => {
  await server?.[Symbol.asyncDispose]()
  await peer?.[Symbol.asyncDispose]()
  rmSync(base, { recursive: true })
})

const entryOf = async (id: string) => (await server.state()).packageData[id]
const only = (id: string) => ({ targetId: 'usb', packageIds: [id] })

async function backUp(id: string) {
  const job = await jobOf(server, 'backup.create', only(id))
  expect(job).toMatchObject({ status: 'succeeded' })
  return job.services[id].point
}

async function rehearse(role: Role) {
  cast(server, 'actor', role)
  await backUp('actor')
  const job = await jobOf(server, 'backup.verify', only('actor'))
  await expectNothingLeft()
  return job.services.actor
}

function rehearsalProcesses(): number[] {
  const venue = venueOf(server.paths)
  const isOurs = (folder: string) =>
    readFileSync(`${folder}/cmdline`, 'utf8').match(`${venue.data}|${venue.run}`) !== null
  return [...findProcesses(isOurs), ...sandboxProcesses(venue)]
}

async function expectNothingLeft(): Promise<void> {
  const { paths, namespace } = server
  // Links, rules and processes of the test host are the live server's.
  const left = (await leftovers(namespace, venueOf(paths))).filter((line) =>
    /^(mount|loop|cgroup|folder)/.test(line),
  )
  expect([...left, ...rehearsalProcesses()]).toEqual([])
  expect(existsSync(paths.staging) ? readdirSync(paths.staging) : []).toEqual([])
}

async function forgetAll(id: string): Promise<void> {
  const points: { id: string }[] = await server.call('backup.list', { targetId: 'usb', id })
  await server.call('backup.forget', { targetId: 'usb', pointIds: points.map((point) => point.id) })
}

/** Starts a rehearsal that stays under way, and returns the job's id. */
async function stuckRehearsal(): Promise<string> {
  const id = await server.call('backup.verify', only('actor'))
  const phase = async () => (await server.call('backup.job.get', { id })).services.actor.phase
  await until('the service to start', async () => (await phase()) === 'starting')
  expect(rehearsalProcesses()).not.toEqual([])
  return id
}

test('proves a good backup, and leaves the live service running', async () => {
  await server.install(await fixture('web'))
  await server.croft('start', 'web')
  await backUp('web')
  const { time } = await backUp('web')
  await server.call('package.wait', { id: 'web', until: 'healthy' })
  const before = await entryOf('web')

  const outcome = await server.croft('backup', 'verify')
  expect(outcome).toMatchObject({ exitCode: 0, stdout: expect.stringContaining('no damage') })
  const proof = { at: expect.any(String), targetId: 'usb', pointTime: time, reached: 'healthy' }
  expect(await entryOf('web')).toEqual({ ...before, lastProof: proof })
  expect((await server.state()).backups.targets.usb.lastCheck).toMatchObject({ error: null })
  await expectNothingLeft()
})

test('fails for a named service that has no point, and only restores a dependent', async () => {
  await installActor(server, 'needy', { dependencies: { web: { optional: false } } })
  cast(server, 'needy', 'main-throws')
  await backUp('needy')
  const job = await jobOf(server, 'backup.verify', {
    targetId: 'usb',
    packageIds: ['actor', 'needy'],
  })
  expect(job).toMatchObject({
    status: 'failed',
    services: {
      actor: { status: 'failed', error: expect.stringContaining('no restore point of actor') },
      needy: { status: 'succeeded', reached: 'restored' },
    },
  })
})

test('fails, on a schedule too, for a proven service whose points have vanished', async () => {
  for (const { id } of await server.call('backup.list', { targetId: 'usb', id: 'needy' })) {
    rmSync(join(drive, 'snapshots', id))
  }
  await server.croft(...'backup schedule set check usb --verify --cron'.split(' '), '0 3 29 2 *')
  const { status, services } = await jobOf(server, 'backup.schedule.run', { name: 'check' })
  expect([status, services.web.status]).toEqual(['failed', 'succeeded'])
  expect(services.needy.error).toContain('no restore point of needy')
  expect((await entryOf('needy')).lastProof).toBeNull()
})

test('only restores a service whose critical task forbids its start', async () => {
  expect(await rehearse('critical-task')).toMatchObject({
    status: 'succeeded',
    reached: 'restored',
  })
  expect(await entryOf('actor')).toMatchObject({ tasks: {}, lastProof: { reached: 'restored' } })
})

test('withdraws the proof when a restore throws, under the limits of the service', async () => {
  await server.call('package.set-limits', { id: 'actor', memory: MEMORY })
  const { error } = await rehearse('restore-throws')
  expect(error).toContain('Bad dump')
  expect(error).toContain(`memory.max ${MEMORY}`)
  expect((await entryOf('actor')).lastProof).toBeNull()
})

test('does not prove a service that comes up unhealthy', async () => {
  const { error } = await rehearse('unhealthy')
  expect(error).toMatch(/Database: Reading tables.*end of its log.*Starting/s)
  expect((await entryOf('actor')).lastProof).toBeNull()
})

test('lets a rehearsal reach nothing that the live service can', async () => {
  const program = `require('http').createServer((_, r) => { console.log('hit'); r.end() }).listen(${PEER.port}, () => console.log('up'))`
  let heard = ''
  peer.spawn([process.execPath, '-e', program]).stdout.on('data', (text) => (heard += text))
  await until('the peer', () => heard === 'up\n')
  cast(server, 'actor', 'needs-network')
  expect(await server.croft('start', 'actor')).toMatchObject({ exitCode: 0 })
  await server.croft('stop', 'actor')

  expect((await rehearse('needs-network')).error).toMatch(/fetch failed|timeout/)
  expect(heard).toBe('up\nhit\n')
})

test('leaves nothing after a cancellation, or after a crash', async () => {
  cast(server, 'actor', 'never-ready')
  await backUp('actor')
  const id = await stuckRehearsal()
  await server.call('backup.job.cancel', { id })
  expect(await server.call('backup.job.wait', { id })).toMatchObject({ status: 'cancelled' })
  await expectNothingLeft()

  await stuckRehearsal()
  await server.kill()
  await until('the rehearsal to end', () => rehearsalProcesses().length === 0)
  await server.restart()
  await expectNothingLeft()
})

test('restores nothing over a live server', async () => {
  const folder = server.directory
  await expect(server.call('backup.rehearse', { folder })).rejects.toThrow('Only a server that')
})

test('finds a damaged pack file, and goes on to the next target', async () => {
  await addFolder(server, 'vault')
  const [largest] = readdirSync(join(drive, 'data'), { recursive: true, encoding: 'utf8' })
    .map((name) => join(drive, 'data', name))
    .sort((a, b) => statSync(b).size - statSync(a).size)
  const bytes = readFileSync(largest!)
  writeFileSync(largest!, bytes.fill(0, 1000, 2000))
  // Its rehearsal would wait for ten minutes.
  await forgetAll('actor')

  const { exitCode, stdout, stderr } = await server.croft('backup', 'verify', '--read-data', '100')
  expect(exitCode).toBe(1)
  expect(stderr).toMatch(/usb: The check found damage.*failed for: usb\n$/s)
  expect(stdout).toBe('vault: the check found no damage.\n')
  const { backups, packageData } = await server.state()
  expect(backups.targets.usb.lastCheck.error).toEqual(expect.any(String))
  expect(packageData.web.lastProof).toBeNull()
  await expectNothingLeft()
})
