import {
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest'
import { Owned, patiently } from '../services/owner.ts'
import { inlinePackage } from '../support/fixtures.ts'
import { TestServer } from '../support/server.ts'
import { addFolder } from './actor.ts'
import { addFolderTarget, backUp, restore } from './jobs.ts'

/** Copies its volume as the SDKs do, and then runs `after`. */
const copying = (after = '') => `
const fs = require('fs'), [volume, backup] = ['/media/startos/volumes/main/', '/media/startos/backup/']
const rsync = (...args) => require('child_process').execFileSync('rsync', ['-rlptgoAXH', ...args])
exports.init = async ({ kind }) => kind === 'restore' && rsync(backup + 'main/', volume)
exports.createBackup = async ({ effects }) => {
  fs.mkdirSync(backup + 'main')
  rsync(volume, backup + 'main/')
  ${after}
}`

let server: TestServer

beforeAll(async () => {
  server = await TestServer.start()
  await addFolderTarget(server)
})
afterEach(async () => {
  expect(readdirSync(server.paths.staging)).toEqual([])
  for (const { id } of await server.call('package.list'))
    await server.call('package.uninstall', { id })
})
afterAll(() => server?.[Symbol.asyncDispose]())

async function installed(id: string, code: string) {
  await server.install(await inlinePackage({ id, code }))
  return new Owned(server, id)
}

test('reports each service for itself, and leaves each as it was', async () => {
  const failing = await installed('a-failing', copying(`throw new Error('No dump today')`))
  const stopped = await installed('b-stopped', copying())
  await failing.start()
  writeFileSync(stopped.path('note'), 'note')

  expect(await backUp(server)).toMatchObject({
    status: 'failed',
    services: {
      'a-failing': {
        status: 'failed',
        point: null,
        error: expect.stringContaining('No dump today'),
      },
      'b-stopped': { status: 'succeeded', point: { files: 1, bytes: 4 } },
    },
  })
  expect(await failing.entry()).toMatchObject({ lastBackup: null, backingUp: false })
  expect((await failing.status()).started).not.toBeNull()
  expect(await stopped.status()).toMatchObject({ desired: { main: 'stopped' }, started: null })
  const points = await server.call('backup.list', { targetId: 'drive' })
  expect(points.map(({ service }: any) => service.id)).toEqual(['b-stopped'])
})

test('shows the package’s progress, heeds a stop meanwhile, and can be cancelled', async () => {
  const waits = `await effects.setBackupProgress({ progress: { done: 1, total: 2, units: 'steps' } })
    await new Promise(() => {})`
  const slow = await installed('slow', copying(waits))
  await slow.start()
  const id = await server.call('backup.create', { targetId: 'drive' })
  const shown = async () => (await server.state()).backups.jobs[id].services.slow
  await expect.poll(shown, patiently).toMatchObject({ phase: 'collecting', progress: { done: 1 } })
  expect(await slow.entry()).toMatchObject({ backingUp: true, statusInfo: { started: null } })
  await expect(slow.call('uninstall')).rejects.toThrow('slow')

  await slow.call('stop')
  await server.call('backup.job.cancel', { id })
  expect(await server.call('backup.job.wait', { id })).toMatchObject({ status: 'cancelled' })
  expect(await slow.entry()).toMatchObject({ backingUp: false, statusInfo: { started: null } })
  await slow.start()
})

test('saves a change to a small service that kept the file’s size and time', async () => {
  const small = await installed('small', copying())
  for (const text of ['before', 'after!']) {
    writeFileSync(small.path('note'), text)
    utimesSync(small.path('note'), 1e9, 1e9)
    await backUp(server)
  }
  await restore(server, { ids: ['small'] })
  expect(readFileSync(small.path('note'), 'utf8')).toBe('after!')
})

test('counts the blocks that small files fill, and links what a copy would make too large', async () => {
  const counts = `fs.writeFileSync(volume + 'names', String(fs.statSync(volume + 'large').nlink))`
  const mail = await installed('mail', copying(counts))
  const plant = 'truncate -s 63M large; seq 300 | split --lines=1'
  await server.namespace.run(['sh', '-ec', plant], { cwd: mail.path('') })
  expect(await backUp(server)).toMatchObject({ status: 'succeeded' })
  expect(readFileSync(mail.path('names'), 'utf8')).toBe('2')
})

test('links a folder that its parent’s copy leaves out, and links no file twice', async () => {
  const code = `${copying()}
  exports.createBackup = async () => {
    const copies = { rest: ['--exclude=/media', volume], media: [volume + 'media/[a]/'], again: [volume + 'db/'] }
    for (const [name, args] of Object.entries(copies)) {
      fs.mkdirSync(backup + name)
      rsync(...args, backup + name)
    }
    const names = ['media/[a]/film', 'db/rows'].map((file) => fs.statSync(volume + file).nlink)
    fs.writeFileSync(volume + 'names', names.join())
  }`
  const nested = await installed('nested', code)
  const plant = `mkdir -p db 'media/[a]'; truncate -s 65M db/rows 'media/[a]/film'`
  await server.namespace.run(['sh', '-ec', plant], { cwd: nested.path('') })
  expect(await backUp(server)).toMatchObject({ services: { nested: { point: { files: 3 } } } })
  expect(readFileSync(nested.path('names'), 'utf8')).toBe('2,2')
})

test('waits for a service that is being restored over, and does not leave it out', async () => {
  const hangs = `exports.init = async ({ kind }) => kind === 'restore' && new Promise(() => {})`
  const busy = await installed('busy', `${copying()}\n${hangs}`)
  await Promise.all([backUp(server), addFolder(server, 'other')])
  const restoring = await server.call('package.backup.restore', {
    targetId: 'drive',
    ids: ['busy'],
  })
  await expect
    .poll(() => busy.entry(), patiently)
    .toMatchObject({ stateInfo: { state: 'restoring' } })

  const id = await server.call('backup.create', { targetId: 'other' })
  await expect
    .poll(() => server.call('backup.job.get', { id }), patiently)
    .not.toMatchObject({ status: 'waiting' })
  await server.call('backup.job.cancel', { id: restoring })
  expect(await server.call('backup.job.wait', { id })).toMatchObject({
    services: { busy: { status: 'succeeded' } },
  })
})

test('does not follow a link out of the volume when it copies for a package', async () => {
  const outside = join(server.directory, 'outside')
  mkdirSync(outside)
  writeFileSync(join(outside, 'private'), 'private')
  const asks = `fs.symlinkSync(${JSON.stringify(outside)}, volume + 'out')
    const socket = require('net').connect({ path: '/run/croft/copy.sock', allowHalfOpen: true })
    socket.end(JSON.stringify({ from: volume + 'out', to: backup + 'out', exclude: [], delete: false }))
    fs.writeFileSync(volume + 'answer', await require('stream/consumers').text(socket))`
  const curious = await installed('curious', copying(asks))
  expect(await backUp(server)).toMatchObject({ services: { curious: { point: { files: 0 } } } })
  expect(readFileSync(curious.path('answer'), 'utf8')).toMatch(/failed.*symbolic links/)
})

test('takes the backup away from the package afterwards, and replaces a sandbox of an older release', async () => {
  const old = await installed('old', copying())
  const [agent] = old.agents()
  rmSync(join(server.paths.run, 'sandboxes/old/layer/usr/lib/croft/rsync.cjs'))
  expect(await backUp(server)).toMatchObject({ status: 'succeeded' })
  expect(old.agents()).not.toContain(agent)
  expect(readdirSync(`/proc/${old.agents()[0]}/root/media/startos`)).not.toContain('backup')
})

test('refuses what does not exist, and stops no service for a target that is gone', async () => {
  const idle = await installed('idle', copying())
  await idle.start()
  const { started } = await idle.status()
  await expect(backUp(server, { targetId: 'nowhere' })).rejects.toThrow('nowhere')
  await expect(backUp(server, { packageIds: ['absent'] })).rejects.toThrow('absent')
  expect((await restore(server, { ids: ['idle'] })).error).toContain('no restore point of idle')

  const drive = join(server.directory, 'drive')
  renameSync(drive, `${drive}.away`)
  expect(await backUp(server)).toMatchObject({
    status: 'failed',
    services: { idle: { status: 'failed' } },
  })
  expect(statSync(drive, { throwIfNoEntry: false })).toBeUndefined()
  renameSync(`${drive}.away`, drive)
  expect(await idle.status()).toMatchObject({ started })
})
