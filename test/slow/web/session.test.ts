import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { PASSWORD, Site } from '../../web/site.ts'

const WEB = join(import.meta.dirname, '../../../dist/web')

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

test('stays where it is when a page cannot be loaded, and opens it once the server is back', async () => {
  await using visit = await site.signIn('/system/mail')
  const { page } = visit
  await page.getByLabel('User name').fill('half typed')
  await page.waitForLoadState('networkidle')
  visit.expectOutage()
  await site.server.kill()
  const banner = page.getByText('The connection to the server is lost')
  await banner.waitFor()
  await page.getByRole('link', { name: 'Marketplace' }).click()
  await page.getByText('could not be loaded').waitFor()

  await site.server.restart()
  await banner.waitFor({ state: 'detached' })
  expect(await page.getByLabel('User name').inputValue()).toBe('half typed')
  await page.getByRole('link', { name: 'Marketplace' }).click()
  await page.getByRole('heading', { name: 'Marketplace' }).waitFor()
})

test('forgets the session at a sign-out that does not reach the server', async () => {
  await using visit = await site.signIn()
  const { page } = visit
  await page.locator('main:focus').waitFor()
  visit.expectOutage()
  await page.route('/rpc/v1', (route) =>
    route.request().postData()?.includes('auth.logout') ? route.abort() : route.continue(),
  )
  await page.getByRole('button', { name: 'Sign out' }).click()
  await page.getByLabel('Password').waitFor()
  expect(await page.evaluate('localStorage.getItem("croft.session")')).toBeNull()
})

test('says so if the server runs, but its WebSockets do not get through', async () => {
  await using visit = await site.signIn()
  const { page } = visit
  visit.expectOutage()
  await page.addInitScript(`WebSocket = class extends WebSocket {
    constructor(url) { super(url.replace('/ws/', '/refused/')) }
  }`)
  await page.reload()
  await page.getByText('must let WebSockets through').waitFor()
  await visit.inspect('cut-off')
})

test('loads afresh if the code of the very first page does not arrive', async () => {
  await using visit = await site.visit('about:blank')
  const { page } = visit
  visit.expectOutage()
  let loads = 0
  page.on('request', (request) => (loads += Number(request.isNavigationRequest())))
  await page.route('/chunk-*.js', async (route) => {
    const isLogin = (await readFile(join(WEB, new URL(route.request().url()).pathname))).includes(
      'croft-login',
    )
    await (isLogin && loads === 1 ? route.abort() : route.continue())
  })
  await page.goto('/')
  await page.getByLabel('Password').waitFor()
  expect(loads).toBe(2)
})
