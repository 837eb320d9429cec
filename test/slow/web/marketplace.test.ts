import type { Page } from 'playwright-core'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { Mirror } from '../../catalog/mirror.ts'
import { inlinePackage } from '../../support/fixtures.ts'
import { Site } from '../../web/site.ts'

let site: Site
let mirror: Mirror

beforeAll(async () => {
  site = await Site.start()
  mirror = await Mirror.beside(site.server)
})
afterAll(() => site?.[Symbol.asyncDispose]())

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true })
const titles = (page: Page) =>
  expect.poll(() => page.locator('croft-listing-card h2').allInnerTexts(), { timeout: 45_000 })
const installedVersion = () => site.server.call('package.installed-version', { id: 'hello' })

test('searches and filters, and keeps both in the address', async () => {
  await using visit = await site.signIn('/marketplace')
  const { page } = visit
  await titles(page).toHaveLength(7)
  await visit.inspect('marketplace')

  await page.getByRole('link', { name: 'Files', exact: true }).click()
  await titles(page).toEqual(['Syncthing', 'Transmission'])
  await page.getByRole('searchbox').pressSequentially('BÍTtorrent cli')
  await titles(page).toEqual(['Transmission'])
  await page.waitForURL(/category=files&q=.*cli$/)
  await page.reload()
  await titles(page).toEqual(['Transmission'])
  expect(await page.getByRole('searchbox').inputValue()).toBe('BÍTtorrent cli')

  await page.getByRole('searchbox').fill('no such thing')
  await page.getByRole('heading', { name: 'No service found' }).waitFor()
  await visit.inspect('marketplace-nothing')
  await page.getByRole('link', { name: 'Show all services' }).click()
  await titles(page).toHaveLength(7)
  expect(await page.getByRole('searchbox').inputValue()).toBe('')
})

test('says what a package may do, and leads to its dependencies', async () => {
  await using visit = await site.signIn('/marketplace/pages')
  const { page } = visit
  const permissions = page.getByRole('region', { name: 'What it is allowed to do' })
  await permissions.getByText('Read and change all data of Syncthing').waitFor()
  expect(await page.getByRole('region', { name: 'Instructions' }).innerText()).toContain('site')
  const dependencies = page.getByRole('region', { name: 'Dependencies' })
  expect(await dependencies.innerText()).toContain('Not installed')
  await visit.inspect('listing')

  await dependencies.getByRole('link', { name: 'Syncthing' }).click()
  await page.getByRole('heading', { name: 'Syncthing', level: 1 }).waitFor()
  expect(await permissions.innerText()).toContain('asks for no extra access')

  await page.goto('/marketplace/nothing-of-the-kind')
  await page.getByRole('heading', { name: 'The catalog has no such service' }).waitFor()
})

test('shows why an install failed, also later, and cancels one without complaint', async () => {
  await using visit = await site.signIn('/marketplace/hello')
  const { page } = visit
  await mirror.close()
  await button(page, 'Install').click()
  const failure = page.getByRole('alert').filter({ hasText: 'hello was not installed' })
  await failure.waitFor()
  await visit.inspect('install-failed')
  await page.reload()
  await failure.waitFor()

  await mirror.listen()
  await using stall = await mirror.stall()
  await button(page, 'Install').click()
  await stall.reached()
  await page
    .getByRole('listitem')
    .filter({ hasText: /Building\s+\(in progress\)/ })
    .waitFor()
  await visit.inspect('installing')
  await button(page, 'Cancel').click()
  await button(page, 'Install').waitFor()
  expect(await page.getByRole('alert').count()).toBe(0)
  expect(await installedVersion()).toBeNull()
})

test('updates a package of another signer only with consent, and reinstalls it', async () => {
  await site.server.install(await inlinePackage({ id: 'hello', version: '0.0.1:0' }))
  await using visit = await site.signIn('/marketplace')
  const { page } = visit
  await page.locator('croft-listing-card', { hasText: 'Update available' }).click()
  await button(page, 'Update').click()
  const dialog = page.getByRole('dialog')
  expect(await dialog.innerText()).toContain('and get all of that data')
  await visit.inspect('new-key')
  await dialog.getByRole('button', { name: 'Cancel' }).click()
  await dialog.waitFor({ state: 'detached' })
  expect(await installedVersion()).toBe('0.0.1:0')

  await button(page, 'Update').click()
  await button(page, 'Trust and install').click()
  await button(page, 'Reinstall').waitFor()
  const { version } = await site.server.call('catalog.get', { id: 'hello' })
  expect(await installedVersion()).toBe(version)

  const fileOf = async () => (await site.server.state()).packageData.hello.s9pk
  const before = await fileOf()
  await button(page, 'Reinstall').click()
  await dialog.getByRole('button', { name: 'Reinstall' }).click()
  await expect.poll(fileOf, { timeout: 60_000 }).not.toBe(before)
  await page.getByRole('link', { name: 'Go to service' }).click()
  await page.waitForURL('/services/hello')
})
