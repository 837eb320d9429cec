import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { openState } from '../../src/server/state/open.ts'
import { ACCOUNT, MailServer } from '../account/mail-server.ts'
import { until } from '../support/process.ts'
import { TestServer } from '../support/server.ts'
import { addFolder, cast, installActor, jobOf } from './actor.ts'

/** Never due while a test runs. */
const LEAP_DAY = { kind: 'backup', targetId: 'usb', cron: '0 3 29 2 *', timeZone: 'UTC' }

let mail: MailServer
let server: TestServer

beforeAll(async () => {
  mail = await MailServer.create()
  server = await TestServer.start({ env: mail.env })
  await mail.listen(server.namespace)
  await server.call('server.set-smtp', ACCOUNT)
  await Promise.all([
    addFolder(server, 'usb'),
    installActor(server, 'a'),
    installActor(server, 'b'),
  ])
})
afterAll(async () => {
  await server?.[Symbol.asyncDispose]()
  await mail?.[Symbol.asyncDispose]()
})

const set = (name: string, changes: object = {}) =>
  server.call('backup.schedule.set', { name, ...LEAP_DAY, ...changes })
const run = (name: string) => jobOf(server, 'backup.schedule.run', { name })
const notifications = () => server.call('notification.list')

async function mailTo(address: string): Promise<string> {
  const find = () => mail.messages.find(({ to }) => to.join() === address)
  await until(`a mail to ${address}`, () => find() !== undefined)
  return find()!.raw.replaceAll('=\r\n', '')
}

test('sets, lists and removes a schedule, in the time zone of the caller', async () => {
  const args = 'backup schedule set weekly usb a --weekly sun@03:30 --keep-daily 7'.split(' ')
  expect(await server.croftWith({ env: { TZ: 'Asia/Tokyo' } }, ...args)).toMatchObject({
    exitCode: 0,
  })
  expect(JSON.parse((await server.croft('backup', 'schedule', 'list', '--json')).stdout)).toEqual([
    {
      ...{ name: 'weekly', kind: 'backup', targetId: 'usb', packageIds: ['a'] },
      ...{ cron: '30 3 * * 0', timeZone: 'Asia/Tokyo', lastRun: null },
      retention: { last: 0, daily: 7, weekly: 0, monthly: 0 },
      nextRun: expect.stringContaining('T18:30:00'),
    },
  ])
  expect((await server.croft('backup', 'schedule', 'list')).stdout).toMatch(
    /back up to usb.*daily 7/,
  )
  await server.croft('backup', 'schedule', 'remove', 'weekly')
  expect(await server.call('backup.schedule.list')).toEqual([])
})

test.each([
  [{ targetId: 'constructor' }, 'constructor'],
  [{ packageIds: ['absent'] }, 'absent'],
  [{ packageIds: [] }, 'packageIds'],
  [{ cron: '0 3 30 2 *' }, 'never run'],
  [{ retention: {} }, 'above zero'],
  [{ retention: { last: 1, dayly: 7 } }, 'dayly'],
  [{ kind: 'verify', retention: { last: 1 } }, 'takes no retention'],
])('refuses %j', async (changes, text) => {
  await expect(set('bad', changes)).rejects.toThrow(text)
  expect(await server.call('backup.schedule.list')).toEqual([])
})

test('has room for 16 schedules', async () => {
  const names = Array.from({ length: 16 }, (_, index) => `s${index}`)
  await Promise.all(names.map((name) => set(name)))
  await expect(set('more')).rejects.toThrow('16 schedules')
  await set('s0', { packageIds: ['a'] })
  await Promise.all(names.map((name) => server.call('backup.schedule.remove', { name })))
})

test('thins out only the service that it has backed up, and reports the other', async () => {
  const manual = await jobOf(server, 'backup.create', { targetId: 'usb', packageIds: ['a'] })
  expect((await notifications())[0]).toMatchObject({ level: 'success', message: 'Succeeded: a' })
  await set('nightly')
  const first = await run('nightly')
  expect((await notifications())[0].message).toContain('Schedule: nightly')
  await set('nightly', { retention: { last: 1 } })
  cast(server, 'b', 'backup-throws')
  const packs = () => readdirSync(join(server.directory, 'usb/data'), { recursive: true })
  const before = packs()
  const second = await run('nightly')
  expect(packs()).not.toEqual(expect.arrayContaining(before))

  const points = await server.call('backup.list', { targetId: 'usb' })
  expect(points.map(({ id }: { id: string }) => id)).toEqual(
    [second.services.a, first.services.b, manual.services.a].map(({ point }) => point.id),
  )
  expect((await notifications())[0]).toMatchObject({
    level: 'error',
    title: 'The backup to usb failed',
    message: 'Failed: b\nSucceeded: a\nSchedule: nightly',
    data: expect.stringMatching(/^ {4}b: failed.*No dump\n {6}# <b>.*\n {4}a: backed up\.$/s),
  })
  // No recipient is set, so it goes to the account's own address.
  const raw = await mailTo('attic@example.com')
  expect(raw).toMatch(/^Subject: .*: The backup to usb failed/m)
  expect(raw).toContain('Content-Type: text/plain')
  expect(raw).toContain('\n  # <b>Bcc</b>')
  expect(mail.messages).toHaveLength(1)
})

test('reports a crash at the next start, and makes up for the run', async () => {
  expect((await server.croft('backup', 'mail', 'owner@example.com')).stdout).toContain('owner@')
  await set('nightly', { packageIds: ['b'] })
  cast(server, 'b', 'backup-hangs')
  await server.shutdown()
  {
    await using store = await openState(server.paths)
    await store.update(({ public: { backups } }) => {
      Object.assign(backups.schedules['nightly']!, {
        lastRun: null,
        nextRun: '2020-02-29T03:00:00Z',
      })
    })
  }
  await server.restart()
  await until('the missed run', async () => (await server.state()).packageData.b.backingUp)
  await server.kill()
  cast(server, 'b', 'good')
  await server.restart()

  expect(await mailTo('owner@example.com')).toContain(
    'The server stopped before this was finished.',
  )
  await until('the schedule to move on', async () => (await notifications())[0].level === 'success')
  const [{ nextRun }] = await server.call('backup.schedule.list')
  expect(Date.parse(nextRun)).toBeGreaterThan(Date.now())
})

test('leaves out an uninstalled service, and fails when none is left', async () => {
  await set('nightly', { packageIds: ['a', 'b'] })
  await set('lonely', { packageIds: ['b'] })
  await server.call('package.uninstall', { id: 'b' })
  const job = await run('nightly')
  expect([job.status, Object.keys(job.services)]).toEqual(['succeeded', ['a']])
  expect(await server.croft('backup', 'schedule', 'run', 'lonely')).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('None of the services of this schedule is installed (b)'),
  })
})

test('notifies of a mail that cannot be sent', async () => {
  const warns = (text: string) =>
    until(text, async () => {
      const [{ level, message }] = await notifications()
      return level === 'warning' && message.includes(text)
    })
  await server.call('backup.set-mail', { to: 'nobody@example.com' })
  await run('lonely')
  await warns('No such mailbox')
  await server.call('server.clear-smtp')
  await run('lonely')
  await warns('no mail account')
  const to = 'a@example.com\r\nBcc: b@example.com'
  await expect(server.call('backup.set-mail', { to })).rejects.toThrow('to:')
})
