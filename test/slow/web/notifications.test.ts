import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest'
import { fixture } from '../../support/fixtures.ts'
import { Site } from '../../web/site.ts'

let site: Site

beforeAll(async () => {
  site = await Site.start()
  await site.server.install(await fixture('web'))
})
beforeEach(() => site.server.call('notification.remove-before', { before: 1_000_000 }))
afterAll(() => site?.[Symbol.asyncDispose]())

const post = (title: string, rest: object = {}) =>
  site.server.call('notification.create', { level: 'info', title, message: 'A message', ...rest })

test('shows what arrives, as text and Markdown, with a link to its service', async () => {
  await using visit = await site.signIn('/notifications')
  const { page } = visit
  await page.getByText('No notifications').waitFor()
  await visit.inspect('notifications-empty')

  const markup = '<img src=x onerror=alert(1)>'
  await post('x'.repeat(256), {
    level: 'error',
    message: `${'y'.repeat(8000)} end`,
    package: 'gone',
  })
  await post(markup, { package: 'web', data: `# Report\n\n${markup} [run](javascript:alert(1))` })
  const main = page.getByRole('main')
  await main.getByRole('heading', { name: markup }).waitFor()
  expect(await main.textContent()).not.toContain('y end')
  for (const details of await main.getByRole('button', { name: 'Details' }).all())
    await details.click()
  await main.getByRole('heading', { name: 'Report' }).waitFor()
  await main.getByText('y end').waitFor()
  expect(await main.locator('img').count()).toBe(0)
  expect(await main.getByRole('link').count()).toBe(1)
  await visit.inspect('notifications')

  await main.getByRole('link').click()
  await page.waitForURL('/services/web')
})

test('pages, marks and deletes, and follows what another client does', async () => {
  for (let number = 1; number <= 21; number++) await post(`Note ${number}`)
  await using visit = await site.signIn('/notifications')
  const { page } = visit
  const button = (name: string) => page.getByRole('button', { name, exact: true })
  const note = (number: number) =>
    page.getByRole('heading', { name: new RegExp(`^Note ${number}\\b`) })
  await button('Mark as read').first().click()
  await page.getByRole('link', { name: 'Notifications 20 unread' }).waitFor()
  await button('Mark as unread').click()
  await page.getByRole('link', { name: 'Notifications 21 unread' }).waitFor()

  await button('Older').click()
  await note(1).waitFor()
  await button('Delete').click()
  await note(21).waitFor()
  await button('Mark all as read').click()
  await page.getByRole('img', { name: 'unread' }).first().waitFor({ state: 'detached' })

  const [{ id }] = await site.server.call('notification.list')
  await site.server.call('notification.remove', { ids: [id] })
  await note(21).waitFor({ state: 'detached' })
  await button('Delete all').click()
  await page.getByRole('dialog').getByRole('button', { name: 'Delete all' }).click()
  await page.getByText('No notifications').waitFor()
})
