import { readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, it } from 'vitest'
import { fixture, inlinePackage } from '../../support/fixtures.ts'
import { TestServer } from '../../support/server.ts'
import { Owned, patiently } from '../../services/owner.ts'

let server: TestServer

beforeAll(async () => {
  server = await TestServer.start()
})
afterAll(() => server?.[Symbol.asyncDispose]())

it.each([
  ['throws-on-load', 'Thrown on load'],
  ['throws-in-init', 'Thrown in init'],
] as const)('refuses a bundle that %s, and keeps only a notification', async (id, cause) => {
  await expect(server.install(await fixture(id))).rejects.toThrow(cause)
  const owned = new Owned(server, id)
  expect(await owned.traces()).toEqual([])
  expect(await owned.notifications()).toMatchObject([
    { level: 'error', data: expect.stringContaining(cause) },
  ])
})

it('refuses a bundle that exits', async () => {
  const code = `exports.init = () => process.kill(process.pid, 'SIGKILL')`
  await expect(server.install(await inlinePackage({ id: 'exits', code }))).rejects.toThrow(
    'exits was not installed',
  )
  expect(await new Owned(server, 'exits').traces()).toEqual([])
})

it('gives up on bundles that hang, whether idle or spinning', async () => {
  const ids = ['hangs', 'spins'] as const
  const files = await Promise.all(ids.map((id) => fixture(id)))
  await Promise.all(
    files.map((file) => expect(server.install(file)).rejects.toThrow('done nothing')),
  )
  for (const id of ids) expect(await new Owned(server, id).traces()).toEqual([])
})

it('reports a main that throws, and can still stop the service', async () => {
  await server.install(await fixture('throws-in-main'))
  const owned = new Owned(server, 'throws-in-main')
  await expect(owned.start()).rejects.toThrow('Thrown in main')
  await owned.stop()
  expect(await owned.status()).toMatchObject({ started: null, error: null })
})

it('bounds the log of a bundle that floods it, and says so there', async () => {
  await server.install(await fixture('floods'))
  const floods = new Owned(server, 'floods')
  await floods.call('start')
  const folder = join(server.paths.logs, 'packages/floods')
  const notices = ['grep', '--recursive', '--count', '--max-count=1', 'dropped', folder] as const
  await expect
    .poll(async () => (await server.namespace.attempt(notices)).exitCode, patiently)
    .toBe(0)

  const bytes = readdirSync(folder).reduce(
    (sum, name) => sum + statSync(join(folder, name)).size,
    0,
  )
  expect(bytes).toBeLessThan(64 * 1024 * 1024)
  await floods.call('uninstall', { force: true })
  expect(await floods.traces()).toEqual([])
})

it('keeps the id of the server for the server', async () => {
  await expect(server.install(await inlinePackage({ id: 'start-os' }))).rejects.toThrow('reserved')
})
