import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest'
import { Terminal } from '../cli/terminal.ts'
import { inlinePackage } from '../support/fixtures.ts'
import { TestServer } from '../support/server.ts'
import { CRITICAL_TASK, notesAt, type Behaviour } from './notes.ts'
import { Owned, patiently } from './owner.ts'

const THROW = `throw new Error('Out of order')`

let server: TestServer
let notes: Owned

beforeAll(async () => {
  server = await TestServer.start()
  notes = new Owned(server, 'notes')
})
afterEach(async () => {
  for (const { id } of await server.call('package.list')) {
    await server.call('package.uninstall', { id, force: true })
  }
  expect(await notes.traces()).toEqual([])
  await server.call('notification.remove-before', { before: Number.MAX_SAFE_INTEGER })
})
afterAll(() => server?.[Symbol.asyncDispose]())

const data = () => readFileSync(notes.path('data'), 'utf8')
const version = () => notes.call('installed-version')
const updateTo = async (major: number, behaviour: Behaviour = {}, ...flags: string[]) =>
  server.croft('install', await notesAt(major, behaviour), '--yes', ...flags)

async function runningNotes() {
  await server.install(await notesAt(1))
  await notes.start()
}

describe('a service that was healthy', () => {
  it('returns to its version, data and ports if the new one does not turn healthy', async () => {
    await runningNotes()
    const { hosts } = await notes.entry()
    const failures = [
      [`await check('failure')`, /back at 1\.0\.0:0.*healthy before[^]*--health-timeout/, '1'],
      [THROW, /Out of order/, '60'],
      ['await effects.shutdown()', /stopped by itself/, '60'],
    ] as const
    for (const [main, cause, seconds] of failures) {
      const { exitCode, stderr } = await updateTo(2, { main }, '--health-timeout', seconds)
      expect({ exitCode, stderr }).toEqual({ exitCode: 1, stderr: expect.stringMatching(cause) })
      expect(notes.agents()).toHaveLength(1)
      expect((await notes.notifications())[0].message).toMatch(cause)
      expect(data()).toBe('of version 1')
    }
    await notes.healthy()
    expect(await notes.entry()).toMatchObject({ rollback: null })
    expect((await notes.entry()).hosts).toEqual(hosts)
  })

  it('keeps an update that the owner stops during the wait', async () => {
    await runningNotes()
    const update = updateTo(2, { main: `await check('loading', 'Indexing')` })
    await expect.poll(async () => (await notes.status()).health, patiently).toHaveProperty('a')
    await notes.stop()
    expect(await update).toMatchObject({ exitCode: 0 })
    expect(await version()).toBe('2.0.0:0')
  })

  it('is stopped by a new version’s critical task, and runs again when rolled back', async () => {
    await runningNotes()
    expect(await updateTo(2, { init: CRITICAL_TASK })).toMatchObject({ exitCode: 0 })
    expect(await notes.status()).toMatchObject({ desired: { main: 'stopped' } })
    expect(await notes.notifications()).toMatchObject([{ level: 'warning' }])

    await notes.call('rollback')
    await notes.healthy()
    expect(await notes.call('tasks')).toEqual([])
  })
})

describe('rolling back', () => {
  it('needs consent, outlasts a failed update, and sets the newer data aside', async () => {
    await server.install(await notesAt(1))
    using terminal = new Terminal(server, `croft install --yes ${await notesAt(2)}`)
    expect(await terminal.exitCode).toBe(0)
    expect(terminal.text).toMatch(/you can return to 1\.0\.0:0 with: .* rollback notes/)
    writeFileSync(notes.path('newer'), 'precious')
    expect(await updateTo(3, { init: THROW })).toMatchObject({ exitCode: 1 })

    expect((await server.croft('rollback', 'notes')).stderr).toMatch(/set aside[^]*pass --yes/)
    expect(await version()).toBe('2.0.0:0')
    const { stderr } = await server.croft('rollback', 'notes', '--yes')
    expect([await version(), data()]).toEqual(['1.0.0:0', 'of version 1'])
    expect(existsSync(notes.path('newer'))).toBe(false)
    const folder = /newer data is in (\S+) on the server/.exec(stderr)![1]!
    expect(readFileSync(join(folder, 'data/main/newer'), 'utf8')).toBe('precious')
    expect(readdirSync(server.paths.packages)).toHaveLength(1)
    await expect(notes.call('rollback')).rejects.toThrow('No earlier version')
  })

  it('changes nothing if the earlier version does not load, and can be discarded', async () => {
    await server.install(await notesAt(1, { init: `if (!kind) ${THROW}` }))
    await server.install(await notesAt(2))
    await expect(notes.call('rollback')).rejects.toThrow(/stays at 2\.0\.0:0.*Out of order/)
    expect(data()).toBe('of version 2')
    const [kept, ...others] = readdirSync(server.paths.snapshots)
    expect(others).toEqual([])
    const keptData = join(server.paths.snapshots, kept!, 'data/main/data')
    expect(readFileSync(keptData, 'utf8')).toBe('of version 1')

    expect(await server.croft('rollback', 'notes', '--discard')).toMatchObject({ exitCode: 0 })
    expect(await notes.entry()).toMatchObject({ rollback: null })
    expect(readdirSync(server.paths.snapshots)).toEqual([])
    expect(readdirSync(server.paths.packages)).toHaveLength(1)
  })
})

it('never gives the old version data that an update without a snapshot has touched', async () => {
  await runningNotes()
  const { exitCode, stderr } = await updateTo(2, { init: THROW }, '--no-snapshot')
  expect({ exitCode, stderr }).toEqual({
    exitCode: 1,
    stderr: expect.stringMatching(/stays at 2\.0\.0:0.*Out of order/),
  })
  expect(await version()).toBe('2.0.0:0')
  expect(readdirSync(server.paths.snapshots)).toEqual([])
  expect((await updateTo(1)).stderr).toContain('has not finished')

  await server.install(await notesAt(3))
  await notes.healthy()
})

it('warns of a dependent that a change would break, and goes ahead', async () => {
  const manifest = { dependencies: { notes: { optional: true }, absent: { optional: true } } }
  const code = `exports.init = ({ effects }) =>
    effects.setDependencies({ dependencies: [{ id: 'notes', kind: 'exists', versionRange: '=2.0.0:0' }] })`
  await server.install(await inlinePackage({ id: 'reader', manifest, code }))
  const warned = (text: string) => ({ exitCode: 0, stderr: expect.stringContaining(text) })
  const wrongVersion = warned('reader needs notes =2.0.0:0, and may not work with 1.0.0:0')

  expect(await updateTo(1)).toMatchObject(wrongVersion)
  expect((await updateTo(2)).stderr).not.toContain('Warning')
  expect(await server.croft('rollback', 'notes', '--yes')).toMatchObject(wrongVersion)
  expect(await server.croft('uninstall', 'notes', '--yes')).toMatchObject(warned('reader depends'))
})
