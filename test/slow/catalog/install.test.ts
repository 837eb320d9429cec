import { readFile, rename, rm, stat, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest'
import { Terminal } from '../../cli/terminal.ts'
import { inlinePackage } from '../../support/fixtures.ts'
import { CROFT, TestServer } from '../../support/server.ts'
import { mountCatalog } from '../../catalog/own-catalog.ts'
import { storedFiles } from '../../catalog/traces.ts'

const CRITICAL_TASK = `exports.init = async ({ effects }) => {
  const metadata = { name: 'Unlock', description: '', warning: null, visibility: 'enabled',
    allowedStatuses: 'any', hasInput: false, group: null }
  await effects.action.export({ id: 'unlock', metadata })
  await effects.action.createTask({
    replayId: 'unlock', packageId: 'vault', actionId: 'unlock', severity: 'critical' })
}`

const PACKAGES = {
  notes: { manifest: { releaseNotes: { en_US: 'New', de_DE: 'Neu' } } },
  vault: {
    manifest: { dependencies: { notes: { description: 'To write in' }, far: { optional: true } } },
    code: CRITICAL_TASK,
  },
  broken: { code: 'throw new Error("No manifest today")' },
  impostor: { manifest: { id: 'notes' } },
}

let server: TestServer

beforeAll(async () => {
  server = await TestServer.start()
  await mountCatalog(server, PACKAGES)
})
afterEach(async () => {
  for (const { id } of await server.call('package.list')) {
    await server.call('package.uninstall', { id, force: true })
  }
})
afterAll(() => server?.[Symbol.asyncDispose]())

const install = (id: string, options = {}) =>
  server.call('package.install', { id, wait: true, ...options })

test('lists what can be read of the catalog, and stores nothing for that', async () => {
  const [notes, vault, ...others] = await server.call('catalog.list')
  expect(others).toEqual([])
  expect(notes).toMatchObject({
    ...{ id: 'notes', title: 'NOTES', version: '1:0', categories: ['tools'] },
    description: { short: 'About notes', long: 'All about notes' },
    releaseNotes: { en_US: 'New', de_DE: 'Neu' },
    icon: expect.stringMatching(/^data:image\/svg\+xml;base64,./),
  })
  expect(vault.dependencyMetadata).toEqual({
    notes: { title: 'NOTES', icon: notes.icon, description: 'To write in', optional: false },
    far: { title: null, icon: null, description: null, optional: true },
  })
  const instructions = '# vault\n'
  expect(await server.call('catalog.get', { id: 'vault' })).toEqual({ ...vault, instructions })
  expect(await server.call('catalog.info')).toEqual({ categories: { tools: { name: 'Tools' } } })
  expect(storedFiles(server)).toEqual([])
})

test('says why a package cannot be read, and installs none under the id of another', async () => {
  await expect(install('broken')).rejects.toThrow(/catalog\/broken[^]*No manifest today/)
  await expect(install('impostor')).rejects.toThrow('has the id notes')
  expect(await server.call('package.list')).toEqual([])
})

test('takes only the ids and versions that the catalog has', async () => {
  const misspelt = await server.croft('install', 'Note')
  expect(misspelt).toMatchObject({ exitCode: 1, stderr: expect.stringContaining('mean notes?') })
  await expect(install('constructor')).rejects.toThrow('It has: broken, impostor, notes, vault.')
  await expect(server.call('catalog.get', { id: '../catalog/notes' })).rejects.toThrow('has no')
  await expect(install('../catalog/notes')).rejects.toMatchObject({ kind: 'InvalidRequest' })
  await expect(install('notes', { version: '2:0' })).rejects.toThrow('version 1:0, not in 2:0')
})

test('tells an id from a file of the same name by its spelling', async () => {
  await writeFile(join(server.directory, 'notes'), await readFile(await inlinePackage({ id: 'x' })))
  const here = { cwd: server.directory, env: server.env }
  const byId = await server.namespace.attempt([...CROFT, 'install', 'notes'], here)
  expect(byId.stderr).toMatch(
    /For the file of that name: .* install \.\/notes\nInstalled notes 1:0/,
  )
  const byPath = await server.namespace.attempt([...CROFT, 'install', './notes'], here)
  expect(byPath.stderr).toMatch(/^Installed x /)

  const { stdout } = await server.croft('catalog')
  expect(stdout).toMatch(/^ID .*\nnotes +1:0 +1:0 +About notes\nvault +1:0 +About vault\n$/)
})

test('installs through --host, and puts a task that blocks the start first', async () => {
  const password = 'correct horse battery'
  await server.call('setup.execute', { password })
  const env = { CROFT_TOKEN: (await server.call('auth.login', { password })).session }
  const remote = ['--host', 'https://127.0.0.1', '--ca', server.caFile]
  const { stderr } = await server.croftWith({ env }, ...remote, 'install', 'vault')
  expect(stderr).toMatch(/^Installed vault 1:0\.\nBefore it can start.*--host.* tasks vault\nStart/)
})

test('needs consent to change between the catalog and a file, in either direction', async () => {
  await install('notes')
  expect((await stat(server.paths.catalogKey)).mode & 0o777).toBe(0o600)
  const file = await inlinePackage({ id: 'notes', version: '1:0' })
  expect((await server.croft('install', file)).stderr).toContain('--trust-new-key')
  expect((await server.croft('install', file, '--trust-new-key')).exitCode).toBe(0)

  await expect(install('notes')).rejects.toMatchObject({ info: { reason: 'new-key' } })
  expect(await install('notes', { trustNewKey: true })).toEqual({ version: '1:0', changed: true })
})

test('never replaces a damaged key', async () => {
  await install('notes')
  const { catalogKey } = server.paths
  await using restore = new AsyncDisposableStack()
  await rename(catalogKey, `${catalogKey}.good`)
  restore.defer(() => rename(`${catalogKey}.good`, catalogKey))
  await writeFile(catalogKey, 'junk')
  await expect(install('notes')).rejects.toThrow(`${catalogKey}, is damaged`)
  expect(await readFile(catalogKey, 'utf8')).toBe('junk')
  await rm(catalogKey)
  await expect(install('notes')).rejects.toThrow('--trust-new-key')
})

test('leaves the same version alone, updates an older one, and goes back only when told', async () => {
  await install('notes')
  const note = join(server.paths.volumes, 'notes/data/main/note.txt')
  await writeFile(note, 'precious')
  const again = await server.croft('install', 'notes')
  expect(again).toMatchObject({ exitCode: 0, stderr: expect.stringContaining('already installed') })

  await mountCatalog(server, { notes: { manifest: { version: '2:0' } } })
  await expect(install('notes', { reinstall: true })).rejects.toThrow('The catalog has changed')
  expect((await server.croft('install', 'notes')).stderr).toBe('Changed notes from 1:0 to 2:0.\n')

  await mountCatalog(server, PACKAGES)
  await server.restart()
  using terminal = new Terminal(server, 'croft install notes')
  await terminal.shows('newer than the catalog’s 1:0')
  expect(terminal.text).not.toContain('Replace')
  expect((await server.croft('install', 'notes', '--reinstall')).stderr).toContain('2:0 to 1:0')
  expect(await readFile(note, 'utf8')).toBe('precious')
})
