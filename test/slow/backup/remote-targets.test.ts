import { randomBytes } from 'node:crypto'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { run } from '../../../src/core/run.ts'
import { backUp, PASSWORD, restore } from '../../backup/jobs.ts'
import { Owned } from '../../services/owner.ts'
import { fixture } from '../../support/fixtures.ts'
import { findProcesses, until } from '../../support/process.ts'
import { TestServer } from '../../support/server.ts'
import {
  ACCOUNT,
  newKey,
  S3_KEYS,
  startS3,
  startSftp,
  startSmb,
  type TargetServer,
} from '../../support/target-servers.ts'

const PATH = `-it's "a" #1`
const SIGN_IN = `${ACCOUNT.user}:${encodeURIComponent(ACCOUNT.password)}`

let server: TestServer
let web: Owned
let servers: Record<'sftp' | 'smb' | 's3', TargetServer>

beforeAll(async () => {
  // rclone must not heed the second.
  server = await TestServer.start({
    env: { CROFT_BACKUP_STALL_SECONDS: '10', RCLONE_DRY_RUN: 'true' },
  })
  const [sftp, smb, s3] = await Promise.all([startSftp(server), startSmb(server), startS3(server)])
  servers = { sftp, smb, s3 }
  web = new Owned(server, 'web')
  await server.install(await fixture('web'))
  await web.start()
})
afterAll(() => server?.[Symbol.asyncDispose]())

const env = { AWS_ACCESS_KEY_ID: S3_KEYS.id, AWS_SECRET_ACCESS_KEY: S3_KEYS.secret }
const target = (...args: string[]) =>
  server.croftWith({ input: PASSWORD, env }, 'backup', 'target', ...args)
const update = (targetId: string, change: object) =>
  server.call('backup.target.update', { targetId, ...change })
const fingerprint = async (file: string) => (await run(['ssh-keygen', '-lf', file])).split(' ')[1]!
const clients = () =>
  findProcesses((folder) =>
    /^(restic|ssh|rclone)\n/.test(readFileSync(`${folder}/comm`, 'utf8')),
  ).filter((pid) => server.namespace.processes().includes(pid))
const refused = (reason: string) => ({ info: { reason } })

test.each([
  ['sftp', `sftp://${SIGN_IN}@127.0.0.1:2222/~/${PATH}`],
  ['smb', `smb://${SIGN_IN}@127.0.0.1:4445/backups/${PATH}`],
  ['s3', `s3:http://127.0.0.1:9000/bucket/${PATH}`],
])('backs up to %s, and restores from it', async (targetId, url) => {
  const added = await target('add', targetId, url, '--password-stdin')
  expect(added).toMatchObject({ exitCode: 0, stderr: expect.stringContaining(PATH) })
  await expect(update(targetId, { credential: 'wrong' })).rejects.toMatchObject(
    refused('credentials'),
  )

  const data = randomBytes(4096)
  writeFileSync(web.path('data'), data)
  expect(await backUp(server, { targetId })).toMatchObject({ status: 'succeeded' })
  writeFileSync(web.path('data'), 'spoilt')
  // A restore needs no more than to read.
  if (targetId === 'smb') await target('update', 'smb', url.replace('/backups/', '/frozen/'))
  expect(await restore(server, { targetId, ids: ['web'] })).toMatchObject({ status: 'succeeded' })
  expect(readFileSync(web.path('data'))).toEqual(data)
})

test('never takes a server that is off for an empty one', async () => {
  for (const targetId of ['smb', 's3'] as const) {
    await servers[targetId].kill()
    const { location } = (await server.state()).backups.targets[targetId]
    const request = { targetId: 'new', location, password: PASSWORD, credential: 'any' }
    await expect(server.call('backup.target.add', request)).rejects.toMatchObject(
      refused('unreachable'),
    )
  }
})

test('signs in with a key, and accepts another host key only when told to', async () => {
  const { sftp } = servers
  const file = join(sftp.home, 'id')
  await newKey(file, ACCOUNT.password)
  const privateKey = readFileSync(file, 'utf8').trim().replaceAll('\n', '\r\n')
  await update('sftp', { privateKey, credential: ACCOUNT.password })

  await sftp.kill()
  await newKey(join(sftp.home, 'host'))
  await sftp.start()
  const shown = await fingerprint(join(sftp.home, 'host.pub'))
  expect((await backUp(server, { targetId: 'sftp' })).error).toContain(`changed to ${shown}`)
  const { hostKey: _, ...location } = (await server.state()).backups.targets.sftp.location
  await expect(update('sftp', { location })).rejects.toMatchObject(refused('host-key'))
  expect(await target('update', 'sftp', '--host-key', shown)).toMatchObject({
    exitCode: 0,
    stderr: expect.stringContaining(shown),
  })
})

test.each([
  ['kill', 'connection was lost'],
  ['freeze', 'without progress'],
] as const)('brings the service back after a %s of the server midway', async (fault, cause) => {
  const { sftp } = servers
  const count = (folder: string) =>
    readdirSync(join(sftp.folder, PATH, folder), { recursive: true }).length
  const [packs, snapshots] = [count('data'), count('snapshots')]
  writeFileSync(web.path('data'), randomBytes(100 * 1024 * 1024))

  const ended = backUp(server, { targetId: 'sftp' })
  await until('the upload to begin', () => count('data') > packs)
  await sftp[fault]()
  const { services } = await ended
  expect(services.web).toMatchObject({ status: 'failed', error: expect.stringContaining(cause) })
  await web.healthy()
  expect(count('snapshots')).toBe(snapshots)
  expect(clients()).toEqual([])

  await sftp.kill()
  await sftp.start()
})

test('ends ssh and rclone with the daemon, though their servers do not answer', async () => {
  await servers.smb.start()
  for (const targetId of ['sftp', 'smb'] as const) {
    servers[targetId].freeze()
    server.call('backup.list', { targetId }).catch(() => undefined)
  }
  await until('both to connect', async () => {
    const connections = await server.namespace.run(['ss', '-Htnp', 'state', 'established'])
    return connections.includes('"ssh"') && connections.includes('"rclone"')
  })
  await server.kill()
  // Sooner than they would give up by themselves.
  await expect.poll(clients, { timeout: 15_000 }).toEqual([])
})
