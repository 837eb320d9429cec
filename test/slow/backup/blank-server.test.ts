import { X509Certificate } from 'node:crypto'
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { run } from '../../../src/core/run.ts'
import { catalogSigner } from '../../../src/server/marketplace/catalog-key.ts'
import { Probe } from '../../abi/probe.ts'
import { addFolderTarget, PASSWORD as TARGET_PASSWORD } from '../../backup/jobs.ts'
import { fixture } from '../../support/fixtures.ts'
import { TestServer } from '../../support/server.ts'

const PASSWORD = 'the old password'
const ROWS = `create table notes as select 'zażółć' as note`

let old: TestServer
let repository: string
let before: { info: any; urls: string[] }

async function croft(server: TestServer, ...args: string[]) {
  const outcome = await server.croft(...args)
  if (outcome.exitCode !== 0) throw new Error(outcome.stderr)
  return outcome
}

async function query(server: TestServer, sql: string): Promise<string> {
  const request = { packageId: 'postgres', actionId: 'query', input: { sql } }
  return (await server.call('package.action.run', request)).result.value
}

async function startWithRows(server: TestServer): Promise<void> {
  await croft(server, 'start', 'postgres')
  await query(server, `create database notes;\n\\connect notes\n${ROWS}`)
}

async function rowsOf(server: TestServer): Promise<string> {
  await server.call('package.wait', { id: 'postgres', until: 'healthy' })
  return query(server, '\\connect notes\ntable notes')
}

async function urlsOf(server: TestServer): Promise<string[]> {
  const rows: { url: string }[] = await server.call('package.addresses', { id: 'web' })
  return rows.map(({ url }) => url).filter((url) => url.startsWith('https://127.0.0.1'))
}

function remotely(server: TestServer, caFile: string, secret: string, ...args: string[]) {
  const options = { input: secret, env: { CROFT_TOKEN: secret } }
  return server.croftWith(options, '--host', 'https://127.0.0.1', '--ca', caFile, ...args)
}

async function logIn(server: TestServer, caFile: string, password: string) {
  const target = ['--host', 'https://127.0.0.1', '--ca', caFile]
  return server.croftWith({ input: password }, ...target, 'login', '--password-stdin')
}

beforeAll(async () => {
  const files = [await fixture('web'), await fixture('postgres-dump', 'croft')]
  old = await TestServer.start()
  repository = join(old.directory, 'usb')
  await old.call('setup.execute', { password: PASSWORD, name: 'Attic' })
  await Promise.all([
    ...files.map((file) => old.install(file)),
    addFolderTarget(old, repository, 'usb'),
  ])
  await startWithRows(old)
  await catalogSigner(old.paths.catalogKey)
  const nightly = { kind: 'backup', targetId: 'usb', cron: '0 3 * * *', timeZone: 'UTC' }
  await old.call('backup.schedule.set', { name: 'nightly', ...nightly })
  await old.call('package.set-isolation', { id: 'web', internet: false })
  await old.call('server.set-hostname', { hostname: 'attic' })
  await croft(old, 'backup', 'create', 'usb')
  before = { info: (await old.state()).serverInfo, urls: await urlsOf(old) }
  await old.shutdown()
})

afterAll(() => old?.[Symbol.asyncDispose]())

test('a blank server becomes the old one, given only the target and its password', async () => {
  await using blank = await TestServer.start()
  const add = ['backup', 'target', 'add', 'rescue', repository, '--password-stdin']
  const everything = async () => {
    const { serverInfo, backups, packageData } = await blank.state()
    const files = await run(['find', repository, '-type', 'f', '-printf', '%p %s %T@\n'])
    return [serverInfo.id, serverInfo.caFingerprint, backups.targets, packageData, files]
  }
  const untouched = await everything()
  const refused = await blank.croftWith({ input: 'not this one' }, ...add)
  expect(refused).toMatchObject({ exitCode: 1, stderr: expect.stringContaining('password') })
  expect((await blank.croft('restore', 'rescue', '--yes')).exitCode).toBe(1)
  expect(await everything()).toEqual(untouched)

  expect(await blank.croftWith({ input: TARGET_PASSWORD }, ...add)).toMatchObject({ exitCode: 0 })
  const { stdout, stderr } = await croft(blank, 'restore', 'rescue', '--yes')
  expect(stdout.match(/^\w+(?=: restored)/gm)?.sort()).toEqual(['postgres', 'web'])
  expect(stderr).toContain('settings are restored')

  expect(await rowsOf(blank)).toBe('zażółć')
  expect(await blank.call('package.isolation', { id: 'web' })).toMatchObject({ internet: false })
  expect((await blank.state()).serverInfo.network.mdns.wanted).toBe('attic')
  const services = JSON.parse((await croft(blank, 'list', '--json')).stdout)
  expect(services).toMatchObject([
    { id: 'postgres', summary: 'running' },
    { id: 'web', summary: 'stopped' },
  ])
  const { id, name, caFingerprint } = before.info
  const state = await blank.state()
  expect(state.serverInfo).toMatchObject({ id, name, caFingerprint })
  expect(Object.keys(state.backups.targets)).toEqual(['rescue'])
  expect(state.backups.schedules.nightly).toMatchObject({ targetId: 'rescue', lastRun: null })
  expect(await readFile(blank.paths.catalogKey)).toEqual(await readFile(old.paths.catalogKey))
  expect(await logIn(blank, old.caFile, PASSWORD)).toMatchObject({ exitCode: 0 })

  await croft(blank, 'start', 'web')
  expect(await urlsOf(blank)).toEqual(before.urls)
  const curl = async (url: string) => (await blank.curl('--cacert', old.caFile, url)).stdout
  expect(await curl(before.urls[0]!)).toContain('Hello from web')
  expect(await curl('https://127.0.0.1/ca.crt')).toBe(await readFile(old.caFile, 'utf8'))
  expect((await blank.curl('https://127.0.0.1/ca.crt')).stderr).toContain('certificate')
})

test('an owner who restores the settings over HTTPS gets the result, and stays signed in', async () => {
  await using server = await TestServer.start()
  await server.call('setup.execute', { password: 'the new password' })
  const probe = new Probe(server, 'probe', 'start9')
  await Promise.all([probe.install(), addFolderTarget(server, repository, 'usb')])
  const request = { hostnames: ['probe.startos'] }
  await probe.watch('getSslCertificate', request)
  const token = (await logIn(server, server.caFile, 'the new password')).stdout.trim()

  const restore = ['restore', 'usb', 'web', '--settings', '--yes']
  const outcome = await remotely(server, server.caFile, token, ...restore)
  expect(outcome).toMatchObject({ exitCode: 0, stdout: expect.stringContaining('web: restored') })
  expect(outcome.stderr).toContain('--ca needs the ca.crt of the server that made the backup')
  expect(await remotely(server, old.caFile, token, 'backup', 'jobs')).toMatchObject({ exitCode: 0 })
  expect((await logIn(server, old.caFile, PASSWORD)).stderr).toContain('password')

  await probe.expectEvents('fired getSslCertificate')
  const [, , root] = await probe.effects.getSslCertificate(request)
  expect(new X509Certificate(root).fingerprint256).toBe(before.info.caFingerprint)
})

test('rows that Start9’s SDK has dumped come back on a blank server', async () => {
  const file = await fixture('postgres-dump', 'start9')
  await using first = await TestServer.start()
  const folder = join(first.directory, 'usb')
  await Promise.all([first.install(file), addFolderTarget(first, folder, 'usb')])
  await startWithRows(first)
  await croft(first, 'backup', 'create', 'usb')

  await using blank = await TestServer.start()
  await addFolderTarget(blank, folder, 'usb')
  await croft(blank, 'restore', 'usb', '--yes')
  expect(await rowsOf(blank)).toBe('zażółć')
})
