import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { Page } from 'playwright-core'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { fixture, inlinePackage } from '../../support/fixtures.ts'
import { button } from '../../web/showcase.ts'
import { Site } from '../../web/site.ts'

let site: Site

beforeAll(async () => {
  site = await Site.start()
})
afterAll(() => site?.[Symbol.asyncDispose]())

const region = (page: Page, name: string) => page.getByRole('region', { name })

test('meets a dependency in one click, and warns before taking it away', async () => {
  await site.server.install(await fixture('dependent'))
  await using visit = await site.signIn('/services/dependent')
  const { page } = visit
  const dependencies = region(page, 'Dependencies')
  await button(dependencies, 'Install').waitFor()

  await site.server.install(await fixture('web'))
  await dependencies.getByText('Not running').waitFor()
  await visit.inspect('dependency')
  await button(dependencies, 'Start').click()
  await dependencies.getByText('Ready').waitFor()
  await button(page, 'Start').click()
  await page.getByRole('link', { name: 'Open Dependent' }).waitFor()

  await dependencies.getByRole('link', { name: 'Web' }).click()
  await page.getByRole('heading', { name: 'Web', level: 1 }).waitFor()
  await button(page, 'Stop').click()
  const dialog = page.getByRole('dialog')
  await dialog.getByText(/need it.*Dependent/).waitFor()
  await button(dialog, 'Cancel').click()
  await dialog.waitFor({ state: 'detached' })
  expect((await site.server.state()).packageData.web.statusInfo.desired.main).toBe('running')

  await site.server.croft('stop', 'dependent')
  await button(page, 'Uninstall').click()
  await dialog.getByText(/depend on it.*Dependent/).waitFor()
  await dialog.getByLabel('Keep its data').check()
  await button(dialog, 'Uninstall').click()
  await page.getByText('Web has been uninstalled').waitFor()
  expect(existsSync(join(site.server.paths.volumes, 'web/data/main'))).toBe(true)

  await page.waitForURL('/')
  await page.goBack()
  await page.getByRole('heading', { name: 'Not installed' }).waitFor()
})

test('masks an address, and still copies it and shows its QR code', async () => {
  await site.server.install(await fixture('showcase'))
  const addresses = await site.server.call('package.addresses', { id: 'showcase' })
  const { url } = addresses.find((address: any) => address.interface === 'api')
  await using visit = await site.signIn('/services/showcase')
  const { page } = visit
  const api = page.getByRole('listitem').filter({ hasText: 'Publishing API' })
  await button(api, 'Copy').click()
  await api.getByText('Copied').waitFor()
  expect(await page.evaluate('navigator.clipboard.readText()')).toBe(url)
  expect(await page.content()).not.toContain('s3cret')

  await button(api, 'Show').click()
  await api.getByText(url, { exact: true }).waitFor()
  await button(api, 'QR code').click()
  await api.getByRole('img', { name: 'QR code' }).waitFor()
  await visit.inspect('interfaces')
})

test('shows why a service fails, at home and on its page', async () => {
  await site.server.install(await fixture('throws-in-main'))
  const { id } = (await site.server.call('package.list')).find(({ id }: any) =>
    /throws|faulty/.test(id),
  )
  await using visit = await site.signIn(`/services/${id}`)
  const { page } = visit
  await button(page, 'Start').click()
  await page.getByRole('alert').getByRole('link', { name: 'View the logs' }).waitFor()
  const cause = await page.getByRole('alert').locator('p').innerText()
  expect(cause).toMatch(/main/)
  await visit.inspect('service-error')
  await page.getByRole('link', { name: 'Home' }).click()
  await page.locator('croft-tile', { hasText: 'Error' }).getByText(cause.split('\n')[0]).waitFor()
})

test('shows all that a hostile package says as text, and links to none of its scripts', async () => {
  await site.server.install(await fixture('hostile'))
  await site.server.croft('start', 'hostile')
  // Without the policy, so that this proves the page and not the browser's second line.
  await using visit = await site.signIn('/', { bypassCSP: true })
  const { page } = visit
  const showsAsText = async (label: string): Promise<void> => {
    await page.getByText(`${label} <img src=x onerror=`).first().waitFor()
    const planted =
      'img[src=x], croft-app script, [onerror], [href^="javascript" i], main svg script'
    expect(await page.locator(planted).count()).toBe(0)
    expect(await page.evaluate('window.pwned')).toBeUndefined()
  }

  for (const label of ['Hostile', 'Short', 'Reason']) await showsAsText(label)
  await visit.inspect('hostile-home')
  await page
    .locator('croft-tile')
    .getByRole('link', { name: /^Hostile/ })
    .click()
  for (const label of ['Long', 'License', 'Check', 'Health', 'Interface']) await showsAsText(label)
  await visit.inspect('hostile-service')

  await button(page, 'Uninstall').click()
  await showsAsText('Uninstall Hostile')
  await page.keyboard.press('Escape')
  await page.getByRole('link', { name: 'Instructions' }).click()
  await page.locator('croft-markdown').getByText('<script>').first().waitFor()
  await showsAsText('Hostile')
  await page.getByRole('link', { name: 'Logs' }).click()
  await showsAsText('Log')
})

test('keeps one package’s flood of tasks from burying the home page', async () => {
  const code = `exports.init = async ({ effects }) => {
    for (let n = 0; n < 40; n++) {
      const task = { packageId: 'other', actionId: 'configure', severity: 'critical' }
      await effects.action.createTask({ ...task, replayId: 'task-' + n, reason: 'Now!\\n'.repeat(800) })
    }
  }`
  await site.server.install(await inlinePackage({ id: 'nagging', code }))
  await using visit = await site.signIn()
  const { page } = visit
  const tasks = region(page, 'Tasks').getByRole('listitem')
  await tasks.getByText('Now!').first().waitFor()
  expect(await tasks.count()).toBe(5)
  expect((await page.locator('croft-tile').first().boundingBox())!.y).toBeLessThan(1500)
  await page.getByRole('button', { name: /Show all \d+ tasks/ }).click()
  await tasks.nth(39).waitFor()
})
