import { readFile, rename, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { installationRoot } from '../../src/core/installation.ts'
import { Terminal } from '../cli/terminal.ts'
import { addFolderTarget, PASSWORD } from './jobs.ts'
import { fixture, inlinePackage } from '../support/fixtures.ts'
import { until } from '../support/process.ts'
import { TestServer } from '../support/server.ts'

/** Its backup does what a file in its volume says. */
const MOODY = `exports.createBackup = async () => {
  const mood = () => require('fs').readFileSync('/media/startos/volumes/main/mood', 'utf8')
  while (mood() === 'slow') await new Promise((resolve) => setTimeout(resolve, 50))
  throw new Error('not today')
}`

let server: TestServer
let repository: string
/** Of `web`, from before any test changed its notes. */
let point: string

const inVolume = (id: string, name: string) => join(server.paths.volumes, id, 'data/main', name)
const notes = () => readFile(inVolume('web', 'notes.txt'), 'utf8')
const json = async (...args: string[]) => JSON.parse((await server.croft(...args, '--json')).stdout)

beforeAll(async () => {
  const files = [await fixture('web'), await inlinePackage({ id: 'moody', code: MOODY })]
  server = await TestServer.start()
  repository = join(server.directory, 'usb')
  await Promise.all([
    ...files.map((file) => server.install(file)),
    addFolderTarget(server, repository, 'usb'),
  ])
  await writeFile(inVolume('web', 'notes.txt'), 'first')
  await writeFile(inVolume('moody', 'mood'), 'bad')

  const created = await server.croft('backup', 'create', 'usb')
  expect(created.stdout).toMatch(
    /^web: backed up \d+ B as restore point \w{8}; .+iB added[^\n]*\n$/,
  )
  expect(created.stderr).toMatch(/^moody: failed\. [^]*not today[^]*It failed for moody\.\n$/)
  expect(created.exitCode).toBe(1)
  point = /point (\w{8})/.exec(created.stdout)![1]!
})

afterAll(() => server?.[Symbol.asyncDispose]())

test('a target that cannot be reached hides no other, and fails the list', async () => {
  await addFolderTarget(server, join(server.directory, 'gone'), 'gone')
  await rename(join(server.directory, 'gone'), join(server.directory, 'elsewhere'))
  const { stdout, stderr, exitCode } = await server.croft('backup', 'list')
  expect(stdout).toMatch(new RegExp(`^TARGET .*\\nusb +${point} .* web +1\\.0\\.0:0 .*\\n$`))
  expect(stderr).toMatch(/^croft: gone: /)
  expect(exitCode).toBe(1)
  expect(await json('backup', 'list', 'usb', 'moody')).toEqual([])
})

test('the commands in the manual get files back without Croft', async () => {
  const page = await readFile(join(installationRoot(), 'docs/restore.md'), 'utf8')
  const commands = /^## Without Croft$[^]*?^```sh\n([^]*?)^```$/m.exec(page)![1]!
  const script = `cd "$1"\n${commands.replace('/mnt/usb/croft', repository)}`
  const env = {
    RESTIC_PASSWORD: PASSWORD,
    RESTIC_CACHE_DIR: join(server.directory, 'cache'),
  }
  const printed = await server.namespace.run(['sh', '-ec', script, 'sh', server.directory], { env })
  expect(printed).toContain(point)
  for (const file of ['rescued/backup/volumes/main/notes.txt', 'notes.txt']) {
    expect(await readFile(join(server.directory, file), 'utf8')).toBe('first')
  }
})

test('a restore over a service needs consent, and a rollback undoes it', async () => {
  await writeFile(inVolume('web', 'notes.txt'), 'second')
  const refused = await server.croft('restore', 'usb')
  expect(refused.stderr).toMatch(/installed: web\. .* leaves out .* 7 days.*rollback[^]*--yes/)
  expect(refused.exitCode).toBe(1)
  expect(await notes()).toBe('second')

  using terminal = new Terminal(server, `croft restore usb web --point ${point}`)
  await terminal.shows('Restore now?')
  terminal.type('y')
  expect(await terminal.exitCode).toBe(0)
  expect(terminal.text).toMatch(new RegExp(`web: restored .* from restore point ${point}`))
  expect(terminal.text).not.toContain('settings are restored')
  expect(await notes()).toBe('first')

  expect(await server.croft('rollback', 'web', '--yes')).toMatchObject({ exitCode: 0 })
  expect(await notes()).toBe('second')
})

test('Ctrl-C cancels a backup, and so does a command', async () => {
  await writeFile(inVolume('moody', 'mood'), 'slow')
  using terminal = new Terminal(server, 'croft backup create usb moody')
  await terminal.shows('moody: Collecting data')
  const refused = await server.croft('backup', 'forget', 'usb', point, '--yes')
  expect(refused).toMatchObject({ exitCode: 1, stderr: expect.stringContaining('is using') })

  const waiting = server.croft('backup', 'create', 'usb', 'web')
  const jobs = async (): Promise<any[]> => Object.values((await server.state()).backups.jobs)
  const queued = async () => (await jobs()).find(({ status }) => status === 'waiting')
  await until('the second job', async () => Boolean(await queued()))
  expect((await server.croft('backup', 'cancel')).stderr).toContain('one of several')
  const cancelled = await server.croft('backup', 'cancel', (await queued()).id.slice(0, 8))
  expect(cancelled.exitCode).toBe(0)
  expect(await waiting).toMatchObject({ exitCode: 1, stdout: '' })

  terminal.type('\x03')
  expect(await terminal.exitCode).toBe(1)
  expect(terminal.text).toContain('moody: cancelled.')
  const statuses = (await json('backup', 'jobs')).map(({ status }: any) => status)
  expect(statuses.slice(0, 2)).toEqual(['cancelled', 'cancelled'])
  expect((await server.croft('backup', 'jobs')).stdout).toMatch(/backup +usb +Failed\. .* moody/)
})

test('forgets a point only with consent, and only if every id names one', async () => {
  const forget = (...args: string[]) => server.croft('backup', 'forget', 'usb', point, ...args)
  expect((await forget()).stderr).toContain('--yes')
  expect((await forget('00000000', '--yes')).stderr).toContain('no restore point 00000000')
  expect(await forget('--yes')).toMatchObject({ exitCode: 0 })
  expect(await json('backup', 'list', 'usb')).toEqual([])
  expect((await server.state()).packageData.web.lastBackup).toBeNull()
})
