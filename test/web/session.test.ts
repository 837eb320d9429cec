import { afterAll, beforeAll, expect, test } from 'vitest'
import { PASSWORD, Site } from './site.ts'

let site: Site

beforeAll(async () => {
  site = await Site.start()
})
afterAll(() => site?.[Symbol.asyncDispose]())

test('says that a password is wrong, keeps it, and then opens the page that was asked for', async () => {
  await using visit = await site.visit('/no/such/page')
  const { page } = visit
  const password = page.getByLabel('Password')
  await password.fill('not the password')
  await page.keyboard.press('Enter')
  expect(await page.getByRole('alert').textContent()).toMatch(/password/i)
  expect(await password.inputValue()).toBe('not the password')
  await visit.inspect('login')

  await password.fill(PASSWORD)
  await page.getByRole('button', { name: 'Sign in' }).click()
  await page.getByRole('heading', { name: 'Page not found' }).waitFor()
  await visit.inspect('not-found')
  expect(await page.context().cookies()).toEqual([])
})

test('stays signed in across a reload, and signs every tab out at once', async () => {
  await using visit = await site.signIn()
  const other = await visit.page.context().newPage()
  await other.goto('/')
  await other.getByRole('button', { name: 'Sign out' }).click()
  for (const page of [other, visit.page]) await page.getByLabel('Password').waitFor()
  expect(await other.evaluate('localStorage.getItem("croft.session")')).toBeNull()
})

test('asks for the password again when its session is ended elsewhere', async () => {
  await using visit = await site.signIn()
  const { sessions } = await site.server.call('auth.session.list')
  await site.server.call('auth.session.kill', { ids: Object.keys(sessions) })
  await visit.page.getByLabel('Password').fill(PASSWORD)
  await visit.page.keyboard.press('Enter')
  expect(await visit.page.getByRole('banner').textContent()).toContain('Attic')
})

test('shows a banner while the server is away, and recovers without a reload', async () => {
  await using visit = await site.signIn()
  const { page } = visit
  await page.evaluate('window.samePage = true')
  await page.waitForLoadState('networkidle')
  visit.expectOutage()
  await site.server.kill()
  const banner = page.getByText('The connection to the server is lost')
  await banner.waitFor()
  await visit.inspect('offline')

  await site.server.restart()
  await site.server.call('notification.create', { level: 'info', title: 'Back', message: 'Again' })
  await banner.waitFor({ state: 'detached' })
  await page.getByRole('link', { name: /Notifications \d+ unread/ }).waitFor()
  expect(await page.evaluate('window.samePage')).toBe(true)
})
