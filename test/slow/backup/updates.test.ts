import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest'
import { migrations } from '../../../src/server/state/migrations.ts'
import { openState } from '../../../src/server/state/open.ts'
import { Store } from '../../../src/sync/server/index.ts'
import { addFolderTarget, backUp, restore } from '../../backup/jobs.ts'
import { mountCatalog } from '../../catalog/own-catalog.ts'
import { notesAt } from '../../services/notes.ts'
import { Owned, patiently } from '../../services/owner.ts'
import { fixture, inlinePackage } from '../../support/fixtures.ts'
import { TestServer } from '../../support/server.ts'

let server: TestServer
let notes: Owned

beforeAll(async () => {
  for (const name of ['web', 'web-v2', 'web-crashing', 'dependent'] as const) await fixture(name)
  server = await TestServer.start()
  notes = new Owned(server, 'notes')
  await addFolderTarget(server)
})
afterEach(async () => {
  for (const { id } of await server.call('package.list')) {
    await server.call('package.uninstall', { id, force: true })
  }
  expect(readdirSync(server.paths.snapshots)).toEqual([])
})
afterAll(() => server?.[Symbol.asyncDispose]())

const data = () => readFileSync(notes.path('data'), 'utf8')

it('undoes an update whose daemon keeps crashing, and restarts dependents after a rollback', async () => {
  const [web, dependent] = [new Owned(server, 'web'), new Owned(server, 'dependent')]
  for (const name of ['web', 'dependent'] as const) await server.install(await fixture(name))
  for (const service of [web, dependent]) await service.start()

  await expect(server.install(await fixture('web-crashing'))).rejects.toThrow(
    /back at 1\.0\.0:0.*It was healthy before/,
  )
  await expect.poll(() => dependent.page(), patiently).toBe('Hello from web 1.0.0\n')

  await server.install(await fixture('web-v2'))
  expect(await dependent.page()).toBe('Hello from web 2.0.0\n')
  await web.call('rollback')
  await expect.poll(() => dependent.page(), patiently).toBe('Hello from web 1.0.0\n')
})

it.each([
  ['a crash of the daemon', () => server.kill().then(() => server.restart())],
  ['a cancellation', () => notes.call('cancel-install')],
])('undoes an update after %s during the wait for health', async (_, interrupt) => {
  await server.install(await notesAt(1))
  await notes.start()
  const update = server.croft('install', await notesAt(2, { main: `await check('loading')` }))
  await expect.poll(async () => (await notes.status()).health, patiently).toHaveProperty('a')
  await interrupt()
  expect(await update).toMatchObject({ exitCode: 1 })
  await notes.healthy()
  expect([await notes.call('installed-version'), data()]).toEqual(['1.0.0:0', 'of version 1'])
})

it('keeps the present data if a restored service does not turn healthy, or was uninstalled', async () => {
  const main = `if (!fs.existsSync(dir + '/present')) throw new Error('Bad backup')`
  await server.install(await notesAt(1, { main }))
  expect(await backUp(server)).toMatchObject({ status: 'succeeded' })
  writeFileSync(notes.path('present'), 'precious')
  await notes.start()

  const { services } = await restore(server, { ids: ['notes'] })
  expect(services.notes.error).toMatch(/was not restored, and is back at.*Bad backup/)
  await notes.healthy()

  await notes.call('uninstall', { soft: true })
  expect(await restore(server, { ids: ['notes'] })).toMatchObject({ status: 'succeeded' })
  const [{ message }] = await notes.notifications()
  const folder = /is in (\S+) on the server/.exec(message)![1]!
  expect(readFileSync(join(folder, 'data/main/present'), 'utf8')).toBe('precious')
})

it('keeps what a restore has replaced for its time, whatever follows', async () => {
  await server.install(await notesAt(1))
  await backUp(server)
  const sequels = {
    restore: () => restore(server, { ids: ['notes'] }),
    update: async () => server.install(await notesAt(2)),
    uninstall: () => notes.call('uninstall', { soft: true }),
  }
  for (const [name, sequel] of Object.entries(sequels)) {
    writeFileSync(notes.path('only-copy'), name)
    await restore(server, { ids: ['notes'] })
    await sequel()
    const [{ message }] = await notes.notifications()
    const folder = /is in (\S+) on the server/.exec(message)![1]!
    expect(readFileSync(join(folder, 'data/main/only-copy'), 'utf8')).toBe(name)
  }
  await server.install(await notesAt(1))
})

it('runs an unfinished migration again as an update', async () => {
  await server.install(await notesAt(1))
  const init = `const first = !fs.existsSync(dir + '/tried')
    fs.writeFileSync(dir + '/tried', String(kind))
    if (first) throw new Error('Cut short')`
  await server.croft('install', await notesAt(2, { init }), '--no-snapshot')
  expect(readFileSync(notes.path('tried'), 'utf8')).toBe('update')
})

it('gives half-migrated data to no older version after an uninstall has kept it', async () => {
  await server.install(await notesAt(1))
  await server.croft('install', await notesAt(2, { init: 'throw new Error()' }), '--no-snapshot')
  await notes.call('uninstall', { soft: true })
  await expect(server.install(await notesAt(1))).rejects.toThrow('has not finished')
  await server.install(await notesAt(2))
})

it('does not claim that data is as it was once a version without a snapshot has changed it', async () => {
  const code = `exports.uninit = () => { throw new Error('Halfway down') }`
  await server.install(await inlinePackage({ id: 'notes', version: '2.0.0:0', code }))
  const { stderr } = await server.croft('install', await notesAt(1), '--no-snapshot')
  expect(stderr).toMatch(/back at 2\.0\.0:0\. There was no snapshot.*Halfway down/)
  await notes.start()
})

it('frees the room of what has expired while the server was off', async () => {
  await server.install(await notesAt(1))
  await server.install(await notesAt(2))
  await notes.call('rollback')
  await server.install(await notesAt(2))
  await server.restart()
  expect(readdirSync(server.paths.snapshots)).toHaveLength(2)

  await server.shutdown()
  const store = await openState(server.paths)
  await store.update(({ public: { packageData }, private: { services } }) => {
    for (const kept of [packageData['notes']!.rollback!, ...Object.values(services.setAside)]) {
      expect(Math.round((Date.parse(kept.until) - Date.now()) / 3600_000)).toBe(7 * 24)
      kept.until = new Date().toISOString()
    }
  })
  await store.close()
  await server.restart()
  await expect.poll(() => readdirSync(server.paths.snapshots), patiently).toEqual([])
  expect(readdirSync(server.paths.packages)).toHaveLength(1)
  expect(await notes.entry()).toMatchObject({ rollback: null })
})

it('undoes an update that a server of format 2 did not finish', async () => {
  await using old = await TestServer.start()
  const { paths } = old
  const notes = new Owned(old, 'notes')
  await old.install(await notesAt(1))
  await notes.start()
  await old.shutdown()

  const present = await openState(paths)
  const initial: any = structuredClone(present.state)
  await present.close()
  const { backingUp, lastProof, rollback, ...previous } = initial.public.packageData.notes
  const { manifest } = previous.stateInfo
  const installingInfo = { newManifest: { ...manifest, version: '2.0.0:0' }, progress: {} }
  const stateInfo = { state: 'updating', manifest, s9pk: 'new.s9pk', installingInfo }
  const intent = { kind: 'install', previous, volumes: 'snapshotted' }
  initial.public.packageData.notes = { ...previous, stateInfo }
  initial.private.services = { packages: { notes: { slot: 0, intent } }, keptData: {} }
  for (const half of [initial.public, initial.private]) delete half.backups
  await old.namespace.run(['sh', '-c', 'rm "$0"*', paths.state])
  await (
    await Store.open({ file: paths.state, initial, migrations: migrations.slice(0, 1) })
  ).close()
  cpSync(join(paths.volumes, 'notes'), join(paths.snapshots, 'notes'), { recursive: true })
  writeFileSync(join(paths.packages, 'new.s9pk'), '')
  writeFileSync(notes.path('data'), 'half migrated')

  await old.restart()
  await notes.healthy()
  expect(readFileSync(notes.path('data'), 'utf8')).toBe('of version 1')
  expect(readdirSync(paths.snapshots)).toEqual([])
  expect(readdirSync(paths.packages)).toEqual([previous.s9pk])
})

it('updates all that the catalog has newer, although one of them fails', async () => {
  const newer = { manifest: { version: '2:0' } }
  const broken = { ...newer, code: `exports.init = () => { throw new Error('Bad migration') }` }
  await mountCatalog(server, { a: {}, b: {}, c: {}, absent: {} })
  for (const id of ['a', 'b', 'c']) await server.call('package.install', { id, wait: true })
  await server.install(await inlinePackage({ id: 'own' }))
  await mountCatalog(server, { a: broken, b: newer, c: {}, absent: newer })
  await server.restart()

  const { exitCode, stderr } = await server.croft('update')
  expect(stderr).toMatch(/Bad migration[^]*Changed b from 1:0 to 2:0[^]*updates failed.*: a\n$/)
  expect(exitCode).toBe(1)
  const rows: { id: string; version: string }[] = await server.call('package.list')
  expect(rows.map(({ id, version }) => `${id} ${version}`)).toEqual([
    ...['a 1:0', 'b 2:0', 'c 1:0', 'own 1.0.0:0'],
  ])

  const says = async (...args: string[]) => (await server.croft('update', ...args)).stderr
  expect(await says('b')).toContain('nothing newer')
  expect(await says('absent')).toContain('not installed')
  expect(await says('--trust-new-key')).toContain('consent for one service')
  expect(await says('a', '--health-timeout', 'soon')).toContain('whole seconds')
  expect(await says('a')).toContain('Bad migration')
})
