import { readFileSync, writeFileSync } from 'node:fs'
import { DatabaseSync } from 'node:sqlite'
import { expect, onTestFinished, test } from 'vitest'
import { openParts } from '../../../test/api/parts.ts'
import { MAX_TITLE } from './notification.ts'
import { MAX_NOTIFICATIONS, MAX_PER_PACKAGE, Notifications, PACKAGE_RATE } from './notifications.ts'

const report = (title: string, packageId: string | null = null) =>
  ({ packageId, level: 'info', title, message: '' }) as const

function open(parts: Awaited<ReturnType<typeof openParts>>) {
  const notifications = Notifications.open(parts)
  onTestFinished(() => notifications.close())
  return {
    notifications,
    titles: (before?: number) => notifications.list({ before, limit: 5000 }).map((n) => n.title),
    unread: () => parts.store.state.public.serverInfo.unreadNotificationCount,
  }
}

test('lists newest first, pages by id, and keeps text as it is across a restart', async () => {
  const parts = await openParts()
  const first = open(parts).notifications
  const sql = "'); DROP TABLE notifications; --"
  for (const title of ['a', sql]) first.create(report(title))
  first.create({ ...report('c', 'web'), data: '# Details' })
  first.close()

  const { notifications, titles } = open(parts)
  expect(notifications.list({ limit: 1 })).toMatchObject([
    { id: 3, packageId: 'web', code: 2, data: '# Details', seen: false },
  ])
  expect(titles(3)).toEqual([sql, 'a'])
})

test('shows in the state a change that leaves the unread count as it was', async () => {
  const parts = await openParts()
  const { notifications } = open(parts)
  const revision = () => parts.store.state.public.serverInfo.notificationRevision
  notifications.create(report('a'))
  notifications.mark({ ids: [1] }, true)
  const before = revision()
  notifications.remove({ ids: [1] })
  expect(revision()).toBeGreaterThan(before)
})

test('keeps the unread count in the state', async () => {
  const { notifications, unread } = open(await openParts())
  for (const title of 'abcd') notifications.create(report(title))
  expect(unread()).toBe(4)
  notifications.mark({ before: 4 }, true)
  expect(unread()).toBe(1)
  notifications.mark({ ids: [1, 99] }, false)
  expect(unread()).toBe(2)
  notifications.remove({ ids: [4] })
  expect(unread()).toBe(1)
})

test('never uses an id again', async () => {
  const { notifications } = open(await openParts())
  notifications.create(report('a'))
  notifications.remove({ before: 2 })
  notifications.create(report('b'))
  expect(notifications.list({ limit: 9 }).map(({ id }) => id)).toEqual([2])
})

test('refuses a package that floods, but neither others nor the server’s reports of it', async () => {
  const { notifications, titles } = open(await openParts())
  for (let n = 0; n < PACKAGE_RATE.burst; n++) notifications.create(report('spam', 'loud'))
  expect(() => notifications.create(report('spam', 'loud'))).toThrow('too many')
  notifications.create(report('hello', 'quiet'))
  notifications.notify(report('crashed', 'loud'))
  expect(titles().slice(0, 2)).toEqual(['crashed', 'hello'])
})

test('drops a package’s own oldest first, and bounds the whole', async () => {
  const { notifications, titles } = open(await openParts())
  notifications.notify(report('important'))
  for (let n = 0; n < 2 * MAX_PER_PACKAGE; n++) notifications.notify(report('noise', 'loud'))
  expect(titles()).toEqual([...Array(MAX_PER_PACKAGE).fill('noise'), 'important'])
  for (let n = 0; n < MAX_NOTIFICATIONS; n++) notifications.notify(report('x'.repeat(999)))
  expect(titles()).toEqual(Array(MAX_NOTIFICATIONS).fill('x'.repeat(MAX_TITLE)))
})

test('sets a damaged file aside and starts afresh', async () => {
  const parts = await openParts()
  const garbage = 'not a database'.repeat(100)
  writeFileSync(parts.paths.notifications, garbage)
  const { notifications, titles } = open(parts)
  notifications.create(report('a'))
  expect(titles()).toEqual(['a'])
  expect(readFileSync(`${parts.paths.notifications}.damaged`, 'utf8')).toBe(garbage)
})

test('refuses the file of a newer version', async () => {
  const parts = await openParts()
  const newer = new DatabaseSync(parts.paths.notifications)
  newer.exec('PRAGMA user_version = 2')
  newer.close()
  expect(() => Notifications.open(parts)).toThrow('newer version')
})
