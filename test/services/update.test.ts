import { existsSync, lstatSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { chownSync, mkdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest'
import { fixture, inlinePackage } from '../support/fixtures.ts'
import { TestServer } from '../support/server.ts'
import { moveToDisk } from './disk.ts'
import { Owned, patiently } from './owner.ts'

const FAILING_INIT = `exports.init = async () => { throw new Error('Bad migration') }`

let server: TestServer
let web: Owned

beforeAll(async () => {
  const names = ['web', 'web-v2', 'web-bad-migration', 'web-other-key', 'dependent'] as const
  for (const name of names) await fixture(name)
  server = await TestServer.start()
  web = new Owned(server, 'web')
})
afterEach(async () => {
  for (const { id } of await server.call('package.list')) {
    await server.call('package.uninstall', { id, force: true })
  }
})
afterAll(() => server?.[Symbol.asyncDispose]())

async function runningWeb() {
  await server.install(await fixture('web'))
  await web.run('set-greeting', { greeting: 'Ahoy' })
  await web.start()
}

function expectNoSpareFiles({ packages = 1, rollbackPoints = 0 } = {}) {
  expect(readdirSync(server.paths.snapshots)).toHaveLength(rollbackPoints)
  expect(readdirSync(server.paths.packages)).toHaveLength(packages + rollbackPoints)
}

it('migrates up and down again, running at the same address', async () => {
  await runningWeb()
  const url = await web.url()

  await server.install(await fixture('web-v2'))
  expect(await web.page()).toBe('Ahoy from web 2.0.0\n')
  expect(existsSync(web.path('migrated.txt'))).toBe(true)

  await server.croft('install', await fixture('web'), '--health-timeout', '0')
  await web.healthy()
  expect(await web.page()).toBe('Ahoy from web 1.0.0\n')
  expect(existsSync(web.path('migrated.txt'))).toBe(false)
  expect(await web.url()).toBe(url)
  expectNoSpareFiles({ rollbackPoints: 1 })
})

it('keeps the old data and the old version when a migration throws', async () => {
  await runningWeb()
  await server.install(await fixture('dependent'))
  const dependent = new Owned(server, 'dependent')
  await dependent.start()
  const url = await web.url()
  writeFileSync(web.path('owned'), '', { mode: 0o640 })
  chownSync(web.path('owned'), 1000, 2000)
  symlinkSync('/etc/hostname', web.path('link'))

  const update = server.install(await fixture('web-bad-migration'))
  await expect(update).rejects.toThrow(/back at 1\.0\.0:0.*failed halfway/)
  await web.healthy()
  expect(await web.page()).toBe('Ahoy from web 1.0.0\n')
  expect(await web.url()).toBe(url)
  expect(existsSync(web.path('half-migrated.txt'))).toBe(false)
  expect(lstatSync(web.path('owned'))).toMatchObject({ uid: 1000, gid: 2000, mode: 0o100640 })
  expect(lstatSync(web.path('link')).isSymbolicLink()).toBe(true)
  expect(await web.notifications()).toMatchObject([
    { level: 'error', message: expect.stringContaining('failed halfway') },
  ])
  await expect.poll(() => dependent.page(), patiently).toBe('Ahoy from web 1.0.0\n')
  expectNoSpareFiles({ packages: 2 })
})

it('needs explicit consent for another signer', async () => {
  await runningWeb()
  const file = await fixture('web-other-key')
  await expect(server.install(file)).rejects.toThrow('--trust-new-key')
  expect(web.events()).toEqual(['init install', 'main'])
  expectNoSpareFiles()

  await web.stop()
  expect(await server.croft('install', file, '--yes', '--trust-new-key')).toMatchObject({
    exitCode: 0,
  })
  expect(await web.call('installed-version')).toBe('2.0.0:0')
})

it('refuses a version that the data cannot be migrated to', async () => {
  const manifest = { canMigrateTo: '=2.0.0:0', canMigrateFrom: '<=1.0.0:0' }
  await server.install(await inlinePackage({ id: 'one-way', version: '2.0.0:0', manifest }))
  const older = await inlinePackage({ id: 'one-way', manifest })
  await expect(server.install(older)).rejects.toThrow('cannot be migrated from 2.0.0:0 to 1.0.0:0')
})

it('tells the new version of an update as such, even without a data version', async () => {
  const code = `exports.init = async ({ kind }) =>
    require('fs').appendFileSync('/media/startos/volumes/main/events.log', kind + '\\n')`
  for (const version of ['1.0.0:0', '2.0.0:0']) {
    await server.install(await inlinePackage({ id: 'plain', version, code }))
  }
  expect(new Owned(server, 'plain').events()).toEqual(['install', 'update'])
})

it('neither updates nor removes data that is mounted from elsewhere', async () => {
  await server.install(await inlinePackage({ id: 'photos' }))
  const photos = new Owned(server, 'photos')
  const [disk, point] = [join(server.directory, 'albums'), photos.path('albums')]
  for (const folder of [disk, point]) mkdirSync(folder)
  writeFileSync(join(disk, 'wedding'), 'precious')
  await server.namespace.run(['mount', '--bind', disk, point])
  try {
    const next = await inlinePackage({ id: 'photos', version: '2.0.0:0', code: FAILING_INIT })
    await expect(server.install(next)).rejects.toThrow(`${point} is a mount point`)
    await expect(photos.call('uninstall')).rejects.toThrow(`${point} is a mount point`)
    expect(readFileSync(join(disk, 'wedding'), 'utf8')).toBe('precious')
  } finally {
    await server.namespace.run(['umount', point])
  }
})

it('keeps what an action did while a failed update waited for it', async () => {
  const code = `const fs = require('fs'), main = '/media/startos/volumes/main'
    const metadata = { name: 'A', description: '', visibility: 'enabled', allowedStatuses: 'any', hasInput: false }
    exports.init = ({ effects }) => effects.action.export({ id: 'slow', metadata })
    exports.actions.get = () => ({ run: async ({ effects }) => {
      fs.writeFileSync(main + '/begun', '')
      while (!fs.existsSync(main + '/go')) await require('timers/promises').setTimeout(20)
      await effects.action.createTask({ packageId: 'busy', actionId: 'other', replayId: 'late' })
    } })`
  await server.install(await inlinePackage({ id: 'busy', code }))
  const busy = new Owned(server, 'busy')
  const next = await inlinePackage({ id: 'busy', version: '2.0.0:0', code: FAILING_INIT })
  const action = busy.run('slow')
  await expect.poll(() => existsSync(busy.path('begun')), patiently).toBe(true)
  const update = server.croft('install', next, '--yes')
  await expect.poll(async () => (await busy.entry()).stateInfo.state, patiently).toBe('updating')

  writeFileSync(busy.path('go'), '')
  await action
  expect((await update).stderr).toContain('Bad migration')
  expect(await busy.call('tasks')).toMatchObject([{ replayId: 'late' }])
})

it('rolls back a migration that has filled the disk', async () => {
  await using small = await TestServer.start()
  await moveToDisk(small, '384M')
  await small.install(await inlinePackage({ id: 'big' }))
  // It goes on until the state cannot be written either.
  const code = `exports.init = async ({ effects }) => {
    const fs = require('fs'), fill = '/media/startos/volumes/main/fill'
    require('child_process').spawnSync('fallocate', ['--length', '1G', fill])
    try {
      for (;;) fs.appendFileSync(fill, Buffer.alloc(1024), { flush: true })
    } catch {}
    for (let n = 0; ; n++) {
      await effects.setHealth({ id: 'a', name: 'A', result: 'loading', message: String(n) })
    }
  }`
  const update = small.install(await inlinePackage({ id: 'big', version: '2.0.0:0', code }))
  await expect(update).rejects.toThrow(/back at 1\.0\.0:0.*setHealth.*full/)
  expect(await small.croft('start', 'big')).toMatchObject({ exitCode: 0 })
})

it('refuses an update without room for a snapshot, unless that is waived', async () => {
  await using small = await TestServer.start()
  await moveToDisk(small, '128M')
  const code = `exports.init = () => require('fs').writeFileSync('/media/startos/volumes/main/data', 'x')`
  await small.install(await inlinePackage({ id: 'big', code }))
  const big = new Owned(small, 'big')
  await big.start()
  const before = await big.entry()

  const next = await inlinePackage({ id: 'big', version: '2.0.0:0' })
  await expect(small.install(next)).rejects.toThrow(/needs \d+ MiB.*--no-snapshot/)
  expect(await big.entry()).toEqual(before)
  expect(await small.croft('install', next, '--no-snapshot')).toMatchObject({ exitCode: 0 })
  expect(await big.entry()).toMatchObject({ rollback: null, statusInfo: { error: null } })
})

describe('an update that is under way', () => {
  /** Leaves an update in the middle of a migration that has overwritten the data. */
  async function halfway() {
    const notes = new Owned(server, 'notes')
    await server.install(await inlinePackage({ id: 'notes' }))
    writeFileSync(notes.path('data'), 'precious')
    await notes.start()
    const code = `exports.init = () => {
      require('fs').writeFileSync('/media/startos/volumes/main/data', 'damaged')
      return new Promise(() => require('child_process').spawn('sleep', ['600']))
    }`
    const file = await inlinePackage({ id: 'notes', version: '2.0.0:0', code })
    const update = server.croft('install', file, '--yes')
    await expect.poll(() => readFileSync(notes.path('data'), 'utf8'), patiently).toBe('damaged')
    return { notes, update, file }
  }

  async function expectRolledBack(notes: Owned) {
    await notes.healthy()
    expect(await notes.call('installed-version')).toBe('1.0.0:0')
    expect(readFileSync(notes.path('data'), 'utf8')).toBe('precious')
    expect(notes.processes('sleep')).toEqual([])
    expectNoSpareFiles()
  }

  it('refuses other changes, and is rolled back when cancelled', async () => {
    const { notes, update, file } = await halfway()
    await expect(server.install(file)).rejects.toThrow('Try again when that has ended')
    await expect(notes.call('uninstall')).rejects.toThrow('Try again when that has ended')
    await expect(notes.call('stop')).rejects.toThrow('Try again when that has ended')

    await notes.call('cancel-install')
    expect((await update).stderr).toContain('cancelled')
    await expectRolledBack(notes)
  })

  it.each(['kill', 'shutdown'] as const)('is rolled back after a %s of the daemon', async (end) => {
    const { notes, update } = await halfway()
    await server[end]()
    expect((await update).exitCode).not.toBe(0)
    await server.restart()
    await expectRolledBack(notes)
  })
})
