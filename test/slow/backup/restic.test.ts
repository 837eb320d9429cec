import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest'
import { run } from '../../../src/core/run.ts'
import { addFolderTarget, backUp, PASSWORD } from '../../backup/jobs.ts'
import { findProcesses, until } from '../../support/process.ts'
import { TestServer } from '../../support/server.ts'

let server: TestServer
let bin: string
let drive: string
let real: string

/** Has the server's `restic` run these shell lines first, if one of its arguments is `word`. */
const before = (word: string, lines: string) =>
  writeFile(join(bin, 'hook'), `case " $* " in *" ${word} "*) ${lines} ;; esac`)

/** A real restic, which holds a lock and waits for ever on its input. */
const hang = () => before('backup', `exec ${real} backup --no-cache --stdin <> ${bin}/silence`)

const inDrive = async (folder: string) =>
  (await server.namespace.run(['ls', join(drive, folder)])).match(/^\w{64}$/gm) ?? []
const locked = () => until('a lock', async () => (await inDrive('locks')).length > 0)
const restics = () =>
  findProcesses((folder) => readFileSync(`${folder}/comm`, 'utf8') === 'restic\n').filter((pid) =>
    server.namespace.processes().includes(pid),
  )
const start = () => server.call('backup.create', { targetId: 'drive' })
const forgetOne = async () =>
  server.call('backup.forget', { targetId: 'drive', pointIds: [(await inDrive('snapshots'))[0]] })

beforeAll(async () => {
  real = (await run(['sh', '-c', 'command -v restic'])).trim()
  bin = await mkdtemp(join(tmpdir(), 'croft-test-'))
  await writeFile(join(bin, 'hook'), '')
  const script = `#!/bin/sh\n. ${bin}/hook\nexec ${real} "$@"\n`
  await writeFile(join(bin, 'restic'), script, { mode: 0o755 })
  await run(['mkfifo', join(bin, 'silence')])
  server = await TestServer.start({ env: { PATH: `${bin}:${process.env['PATH']}` } })
  drive = join(server.directory, 'drive')
  await mkdir(drive)
  await server.namespace.run(['mount', '-t', 'tmpfs', 'drive', drive])
  await addFolderTarget(server, drive)
})
afterEach(() => writeFile(join(bin, 'hook'), ''))
afterAll(async () => {
  await server?.[Symbol.asyncDispose]()
  await rm(bin, { recursive: true })
})

test('refuses a restic that is too old', async () => {
  await before('version', 'echo restic 0.12.1 compiled with go1.18; exit')
  expect((await backUp(server)).error).toContain('restic 0.14 or newer')
})

test('forgets a snapshot that restic could not complete', async () => {
  await before('backup', `exec ${real} "$@" /proc/self/clear_refs /proc/self/mem`)
  expect(await backUp(server)).toMatchObject({ status: 'failed' })
  expect(await inDrive('index')).toHaveLength(1)
  expect(await inDrive('snapshots')).toEqual([])
})

// With one inode nothing can be made at all, and with twelve restic runs out of room midway.
test.each([1, 12])('backs up though the cache has only %i inodes', async (inodes) => {
  const cache = join(server.paths.cache, 'restic')
  await server.namespace.run([
    'mount',
    '-t',
    'tmpfs',
    '-o',
    `size=1g,nr_inodes=${inodes}`,
    'full',
    cache,
  ])
  const job = await backUp(server)
  await server.namespace.run(['umount', cache])
  expect(job).toMatchObject({ status: 'succeeded' })
})

test('ends restic on cancel, and keeps the target while it is in use', async () => {
  await hang()
  const id = await start()
  await locked()
  await expect(server.call('backup.target.remove', { targetId: 'drive' })).rejects.toThrow('in use')
  await server.call('backup.job.cancel', { id })
  expect(await server.call('backup.job.wait', { id })).toMatchObject({ status: 'cancelled' })
  expect(restics()).toEqual([])
  await server.namespace.run(['find', join(drive, 'locks'), '-type', 'f', '-delete'])
})

test('leaves the lock of another restic alone', async () => {
  const other = server.namespace.spawn([real, 'backup', '--no-cache', '--stdin', '-r', drive], {
    env: { RESTIC_PASSWORD: PASSWORD },
  })
  await locked()
  const locks = await inDrive('locks')
  await expect(forgetOne()).rejects.toThrow('Another program is using')
  expect(await inDrive('locks')).toEqual(locks)
  other.kill('SIGKILL')
  await server.namespace.run(['find', join(drive, 'locks'), '-type', 'f', '-delete'])
})

test('ends restic with the daemon, and is not held up by the lock that is left', async () => {
  await hang()
  await start()
  await locked()
  await server.kill()
  await until('restic to end', () => restics().length === 0)
  await server.restart()
  expect(await inDrive('locks')).toHaveLength(1)
  await forgetOne()
  expect(await inDrive('locks')).toEqual([])
})

test('keeps to the drive, not the folder beneath it, if it is unmounted as restic starts', async () => {
  const earlier = await inDrive('snapshots')
  const elsewhere = await mkdtemp(`${drive}-`)
  await server.namespace.run(['mount', '--bind', drive, elsewhere])
  await before('backup', `touch ${bin}/waiting; read line < ${bin}/silence; umount -ln ${drive}`)
  const id = await start()
  await until('restic to start', () => existsSync(join(bin, 'waiting')))
  await server.namespace.run(['umount', '--lazy', drive])
  await writeFile(join(bin, 'silence'), '\n')
  await server.call('backup.job.wait', { id })
  expect(readdirSync(drive)).toEqual([])
  await server.namespace.run(['mount', '--bind', elsewhere, drive])
  expect(await inDrive('snapshots')).toHaveLength(earlier.length + 1)
})
