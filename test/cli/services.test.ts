import { existsSync } from 'node:fs'
import { readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest'
import { fixture, inlinePackage } from '../support/fixtures.ts'
import { TestServer } from '../support/server.ts'
import { Terminal } from './terminal.ts'

let server: TestServer

beforeAll(async () => {
  await fixture('web')
  server = await TestServer.start()
})
afterEach(async () => {
  for (const { id } of await server.call('package.list')) {
    await server.call('package.uninstall', { id, force: true })
  }
})
afterAll(() => server?.[Symbol.asyncDispose]())

const json = async (...args: string[]) => JSON.parse((await server.croft(...args, '--json')).stdout)

test('installs, starts, restarts and stops a service, each time waiting for it', async () => {
  const installed = await server.croft('install', await fixture('web'))
  expect(installed).toMatchObject({ exitCode: 0, stdout: '' })
  expect(installed.stderr).toMatch(
    /^Installed web 1\.0\.0:0\.\nStart it with: .* start web\nThen find it at: .* addresses web\n$/,
  )
  expect(await json('list')).toMatchObject([{ id: 'web', version: '1.0.0:0', summary: 'stopped' }])

  expect(await server.croft('start', 'web')).toMatchObject({ exitCode: 0 })
  expect((await server.croft('list')).stdout).toMatch(/^ID .*\nweb +Web +1\.0\.0:0 +running\n$/)
  const addresses = await json('addresses', 'web')
  const { url, ...rest } = addresses.find((row: any) => row.url.startsWith('https://127.0.0.1'))
  expect(rest).toEqual({ interface: 'ui', kind: 'loopback' })
  expect((await server.curl(url)).stdout).toBe('Hello from web 1.0.0\n')

  expect(await server.croft('restart', 'web')).toMatchObject({ exitCode: 0 })
  const events = await server.curl(new URL('/events.log', url).href)
  expect(events.stdout.match(/^main$/gm)).toHaveLength(2)

  expect(await server.croft('stop', 'web')).toMatchObject({ exitCode: 0 })
  expect(await json('list')).toMatchObject([{ summary: 'stopped' }])
})

test('takes another version as an update, and another signer only when told to', async () => {
  await server.install(await inlinePackage({ id: 'notes' }))
  const update = await server.croft('install', await inlinePackage({ id: 'notes', version: '2:0' }))
  expect(update.stderr).toBe('Changed notes from 1.0.0:0 to 2:0.\n')

  const foreign = await inlinePackage({ id: 'notes', version: '3:0', key: 'other' })
  const refused = await server.croft('install', foreign, '--yes')
  expect(refused.stderr).toContain('--trust-new-key')
  expect(refused.exitCode).toBe(1)
  expect(await server.croft('install', foreign, '--trust-new-key')).toMatchObject({ exitCode: 0 })
  expect(await json('list')).toMatchObject([{ version: '3:0' }])
})

test('refuses a package whose content was altered, and installs nothing', async () => {
  const bytes = await readFile(await fixture('web'))
  bytes.writeUInt8(bytes.readUInt8(bytes.length - 10_000) ^ 1, bytes.length - 10_000)
  const altered = join(server.directory, 'altered.s9pk')
  await writeFile(altered, bytes)
  const { stderr, exitCode } = await server.croft('install', altered)
  expect(stderr).toMatch(/^croft: .*(altered|damaged|checksum|hash)/i)
  expect(exitCode).toBe(1)
  expect(await json('list')).toEqual([])
})

test('on a terminal, install asks, shows progress, and is undone by Ctrl-C', async () => {
  const code = 'exports.init = () => new Promise(() => {})'
  using terminal = new Terminal(
    server,
    `croft install ${await inlinePackage({ id: 'slow', code })}`,
  )
  await terminal.shows('Install slow 1.0.0:0?')
  terminal.type('\r')
  await terminal.shows('Installing slow: ')
  await expect.poll(() => server.call('package.list'), { timeout: 60_000 }).toHaveLength(1)
  terminal.type('\x03')
  expect(await terminal.exitCode).toBe(1)
  expect(await server.call('package.list')).toEqual([])
})

test('start fails with the cause when the service does', async () => {
  const code = 'exports.main = async () => { throw new Error("No licence key") }'
  await server.install(await inlinePackage({ id: 'broken', code }))
  const { stderr, exitCode } = await server.croft('start', 'broken')
  expect(stderr).toContain('No licence key')
  expect(exitCode).toBe(1)
})

test('start gives up after --timeout, naming the check that it waits for', async () => {
  const code = `exports.main = async ({ effects }) => {
    await effects.setHealth({ id: 'sync', name: 'Sync', result: 'loading', message: '3%' })
    return { build: async () => ({ term: async () => {} }) }
  }`
  await server.install(await inlinePackage({ id: 'chain', code }))
  using terminal = new Terminal(server, 'croft start chain')
  await terminal.shows('Starting chain (Sync: 3%)')
  const { stderr, exitCode } = await server.croft('start', 'chain', '--timeout', '1')
  expect(stderr).toContain('Sync: 3%')
  expect(exitCode).toBe(1)
})

test('deletes data only with consent', async () => {
  const file = await inlinePackage({ id: 'notes' })
  await server.install(file)
  const note = join(server.paths.volumes, 'notes/data/main/note.txt')
  await writeFile(note, 'precious')

  const unasked = await server.croft('uninstall', 'notes')
  expect(unasked.stderr).toContain('--yes')
  expect(unasked.exitCode).toBe(1)

  using terminal = new Terminal(server, 'croft uninstall notes')
  await terminal.shows('delete all its data')
  terminal.type('\r')
  expect(await terminal.exitCode).toBe(1)

  expect(await server.croft('uninstall', 'notes', '--keep-data')).toMatchObject({ exitCode: 0 })
  await server.install(file)
  expect(await readFile(note, 'utf8')).toBe('precious')

  expect(await server.croft('uninstall', 'notes', '--yes')).toMatchObject({ exitCode: 0 })
  expect(existsSync(note)).toBe(false)
})

test.each(['start', 'stop', 'logs', 'exec', 'addresses', 'action', 'tasks', 'uninstall'])(
  '%s says when a service is not installed',
  async (command) => {
    const { stdout, stderr, exitCode } = await server.croft(command, 'constructor')
    expect(stderr).toMatch(/^croft: .*constructor.* not installed/)
    expect({ stdout, exitCode }).toEqual({ stdout: '', exitCode: 1 })
  },
)

test('call prints the result of any method as JSON', async () => {
  const input = '{"id": "absent"}'
  const version = await server.croftWith({ input }, 'call', 'package.installed-version', '-')
  expect(version).toEqual({ stdout: 'null\n', stderr: '', exitCode: 0 })
  expect(JSON.parse((await server.croft('call', 'server.time')).stdout)).toHaveProperty('uptime')
  const unknown = await server.croft('call', 'no.such-method')
  expect(unknown.stderr).toContain('no.such-method')
  expect(unknown.exitCode).toBe(1)
})
