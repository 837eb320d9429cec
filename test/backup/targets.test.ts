import { existsSync } from 'node:fs'
import { mkdir, symlink, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { Terminal } from '../cli/terminal.ts'
import { CROFT, TestServer } from '../support/server.ts'
import { backUp } from './jobs.ts'

const PASSWORD = ` -p "a'$(b)\\ é `

let server: TestServer
/** The drive, which is always mounted here, and where it can be attached. */
let disk: string
let mountPoint: string

const at = (name: string) => join(server.directory, name)
const shell = (script: string, ...args: string[]) =>
  server.namespace.run(['sh', '-ec', script, 'sh', ...args])
const attach = () => shell('mount --bind "$1" "$2"', disk, mountPoint)
const detach = () => shell('umount "$1"', mountPoint)
const filesIn = (folder: string) => shell('find "$1" -mindepth 1 -printf "%P %s %T@\\n"', folder)
const add = (path: string, more = {}) =>
  server.call('backup.target.add', {
    targetId: 'other',
    location: { type: 'folder', path },
    password: PASSWORD,
    ...more,
  })

beforeAll(async () => {
  // restic must heed none of these.
  const env = { RESTIC_PASSWORD_COMMAND: 'false', RESTIC_REPOSITORY_FILE: '/nowhere' }
  server = await TestServer.start({ env })
  disk = at('disk')
  mountPoint = at(`-my "drive"`)
  await shell('mkdir "$1" "$2"; mount -t tmpfs -o size=8m disk "$1"', disk, mountPoint)
  await attach()
  const words = ['backup', 'target', 'add', '--password-stdin', '--', 'drive', `-my "drive"/croft`]
  const added = await server.namespace.attempt([...CROFT, ...words], {
    cwd: server.directory,
    env: server.env,
    input: `${PASSWORD}\r\n`,
  })
  expect(added).toMatchObject({ exitCode: 0, stderr: expect.stringContaining('Added drive') })
})
afterAll(() => server?.[Symbol.asyncDispose]())

test('lists a target without its password, which opens it with plain restic', async () => {
  const { stdout } = await server.croft('backup', 'target', 'list', '--json')
  const path = join(mountPoint, 'croft')
  expect(JSON.parse(stdout)).toMatchObject([{ id: 'drive', location: { path, mountPoint } }])
  expect(stdout + JSON.stringify(await server.state())).not.toContain('$(b)')
  const config = await server.namespace.run(['restic', '--no-cache', '-r', path, 'cat', 'config'], {
    env: { RESTIC_PASSWORD: PASSWORD },
  })
  expect(JSON.parse(config).version).toBe(2)
})

test('changes nothing on a wrong password', async () => {
  const everything = async () => [await filesIn(disk), (await server.state()).backups]
  const before = await everything()
  const wrong = { password: PASSWORD.trim() }
  const refusal = { kind: 'IncorrectPassword' }
  await expect(add(join(disk, 'croft'), wrong)).rejects.toMatchObject(refusal)
  await expect(
    server.call('backup.target.update', { targetId: 'drive', ...wrong }),
  ).rejects.toMatchObject(refusal)
  expect(await everything()).toEqual(before)
})

test('writes nothing beneath a drive that is not mounted, and works once it is back', async () => {
  await detach()
  expect(await backUp(server)).toMatchObject({ error: expect.stringContaining('No drive is') })
  expect(await filesIn(mountPoint)).toBe('')
  await attach()
  expect(await backUp(server)).toMatchObject({ status: 'succeeded' })
})

test('makes no repository in place of one that has gone', async () => {
  await shell('mv "$1/croft" "$1/aside"', disk)
  expect(await backUp(server)).toMatchObject({ error: expect.stringContaining('no backups in') })
  expect(await shell('ls "$1"; mv "$1/aside" "$1/croft"', disk)).toBe('aside\n')
})

test('refuses folders in which backups would be lost, or in the way', async () => {
  await mkdir(at('planned'))
  await writeFile(at('fstab'), `UUID=1 ${at('planned')} ext4 nofail\n`)
  await shell('mount --bind "$1" /etc/fstab', at('fstab'))
  await symlink(server.paths.data, at('link'))
  const refusals = {
    [at('planned/croft')]: 'No drive is mounted',
    '/media/croft-test-absent/croft': 'No drive is mounted',
    [at('no/parent')]: 'does not exist',
    [at('link/backups')]: 'inside the data directory',
    [at('fstab')]: 'not a directory',
    [disk]: 'holds other files',
    relative: 'full path',
  }
  for (const [path, cause] of Object.entries(refusals)) {
    await expect(add(path), path).rejects.toThrow(cause)
  }
  await expect(add(at('new'), { existing: true })).rejects.toThrow('no backups in')
  await expect(add(at('new'), { password: 'two\nlines' })).rejects.toThrow('one line')
  await expect(add(at('new'), { targetId: 'drive' })).rejects.toMatchObject({ kind: 'Duplicate' })
  expect(['planned/croft', 'no', 'link/backups', 'new'].map(at).filter(existsSync)).toEqual([])
})

test('says that a drive is full, or read-only, and still lists what it has', async () => {
  await shell('cat /dev/zero > "$1/filler" || true', disk)
  expect(await backUp(server)).toMatchObject({ error: expect.stringContaining('is full') })
  await shell('rm "$1/filler"; mount -o remount,bind,ro "$2"', disk, mountPoint)
  expect(await backUp(server)).toMatchObject({ error: expect.stringContaining('read-only') })
  expect(await server.call('backup.list', { targetId: 'drive' })).toHaveLength(1)
})

test('asks a terminal for the password of backups that are there, and does not show it', async () => {
  using terminal = new Terminal(server, `croft backup target add again ${disk}/croft --existing`)
  await terminal.shows('Password')
  terminal.type(`${PASSWORD}\r`)
  await terminal.shows('with the backups that are in')
  expect(terminal.text).not.toContain('$(b)')
  await server.call('backup.target.remove', { targetId: 'again' })
})

test('removes a target with its schedules and its cache, and leaves its backups', async () => {
  const schedule = { name: 'yearly', kind: 'backup', cron: '0 0 1 1 *', timeZone: 'UTC' }
  await server.call('backup.schedule.set', { ...schedule, targetId: 'drive' })
  const before = await filesIn(disk)
  expect(await server.croft('backup', 'target', 'remove', 'drive')).toMatchObject({ exitCode: 0 })
  const { targets, schedules } = (await server.state()).backups
  expect([targets, schedules]).toEqual([{}, {}])
  expect(await filesIn(join(server.paths.cache, 'restic'))).toBe('')
  expect(await filesIn(disk)).toBe(before)
})
