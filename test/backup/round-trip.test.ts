import { once } from 'node:events'
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { Owned } from '../services/owner.ts'
import { fixture } from '../support/fixtures.ts'
import { TestServer } from '../support/server.ts'
import { describeTree, plantAwkwardFiles } from './awkward.ts'
import { addFolderTarget, backUp, restore } from './jobs.ts'

let server: TestServer

beforeAll(async () => {
  server = await TestServer.start()
  await addFolderTarget(server)
})
afterAll(() => server?.[Symbol.asyncDispose]())

const shell = (folder: string, script: string) =>
  server.namespace.run(['sh', '-ec', script], { cwd: folder })

const EXCLUDED = 'mkdir cache; touch cache/thumbnail deep/half.tmp'

// A large hole takes the folder over the size up to which it is simply copied.
test.each([
  ['start9', 'linked', `truncate -s 20M more; ${EXCLUDED}`],
  ['croft', 'linked', 'truncate -s 20M more; touch ../scratch/all'],
  ['start9', 'copied', EXCLUDED],
] as const)('keeps every property of files that %s’s SDK has %s', async (sdk, how, prepare) => {
  const keeper = new Owned(server, 'keeper')
  await server.install(await fixture('keeper', sdk))
  await keeper.start()
  const volume = keeper.path('')
  await plantAwkwardFiles(server, volume)
  await shell(volume, `${prepare}; mkfifo pipe`)
  await using socket = createServer().listen(keeper.path('socket'))
  await once(socket, 'listening')

  const touched = () => statSync(keeper.path('owned')).ctimeMs
  const untouched = touched()
  const made = await backUp(server)
  expect(touched() === untouched ? 'copied' : 'linked').toBe(how)
  expect(made).toMatchObject({ status: 'succeeded', error: null })
  expect(await keeper.status()).toMatchObject({ started: expect.any(String) })
  await shell(volume, 'rm -rf cache deep/half.tmp pipe socket')
  expect(readFileSync(keeper.path('../scratch/attempts'), 'utf8')).toBe('.')
  const before = await describeTree(server, volume)
  expect(before).toContain('./sparse has holes')
  const { point } = made.services.keeper
  // One more holds the data version.
  expect(point.files).toBe(before.filter((line) => / bytes, /.test(line)).length + 1)
  expect((await keeper.entry()).lastBackup).toBe(point.time)

  await keeper.call('uninstall')
  expect(await restore(server, { ids: ['keeper'] })).toMatchObject({
    services: { keeper: { point } },
  })
  expect(await describeTree(server, volume)).toEqual(before)
  expect(await keeper.status()).toMatchObject({ started: expect.any(String) })
  expect(readdirSync(server.paths.staging)).toEqual([])
  await keeper.call('uninstall')
})

test('restores an earlier point over a service, at its address, and can roll that back', async () => {
  const web = new Owned(server, 'web')
  await server.install(await fixture('web'))
  await web.run('set-greeting', { greeting: 'First' })
  await web.start()
  const url = await web.url()
  const { services } = await backUp(server, { packageIds: ['web'] })
  await server.install(await fixture('web-v2'))
  writeFileSync(web.path('newer'), 'newer')

  const job = await restore(server, { pointId: services.web.point.id.slice(0, 8) })
  expect(job).toMatchObject({ status: 'succeeded' })
  expect(await web.page()).toBe('First from web 1.0.0\n')
  expect(await web.url()).toBe(url)
  expect(readdirSync(web.path(''))).not.toContain('newer')

  await web.call('rollback')
  expect(readFileSync(web.path('newer'), 'utf8')).toBe('newer')
  expect(await web.call('installed-version')).toBe('2.0.0:0')
})
