import { X509Certificate } from 'node:crypto'
import { readFile } from 'node:fs/promises'
import type { Page } from 'playwright-core'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { Mirror } from '../catalog/mirror.ts'
import { fixture } from '../support/fixtures.ts'
import { actionDialog, button, EVERY_FIELD, field } from './showcase.ts'
import { fillEveryField, openEveryField, submitEveryField } from './showcase.ts'
import { PASSWORD, Site } from './site.ts'
import type { Visit } from './visit.ts'

let site: Site
let owner: Visit
/** Stays on the home page, and is never reloaded. */
let onlooker: Visit

beforeAll(async () => {
  site = await Site.start({ firstRun: true })
  await Mirror.beside(site.server)
})

afterAll(async () => {
  await using _site = site
  await using _owner = owner
  await using _onlooker = onlooker
})

const link = (page: Page, name: string) => page.getByRole('link', { name, exact: true })
const tile = (title: string) => onlooker.page.locator('croft-tile', { hasText: title })

/** Waits until both pages show the service in this condition. */
async function bothShow(title: string, condition: string): Promise<void> {
  await owner.page.locator('croft-service-header').getByText(condition, { exact: true }).waitFor()
  await tile(title).getByText(condition, { exact: true }).waitFor()
}

describe('a new owner, with nothing but the link that the server printed', () => {
  test('sets the server up, over plain HTTP on loopback', async () => {
    const [printed] = /http:\S+#code=\S+/.exec(site.server.output)!
    owner = await site.visit(printed, { baseURL: new URL(printed).origin })
    const { page } = owner
    await page.getByRole('heading', { name: 'Welcome to Croft' }).waitFor()
    await owner.inspect('setup-welcome')
    await button(page, 'Continue').click()

    await page.getByLabel('Server name').fill('Attic')
    await page.getByLabel('Password', { exact: true }).fill(PASSWORD)
    await page.getByLabel('Repeat the password').fill(PASSWORD)
    await owner.inspect('setup-account')
    await page.keyboard.press('Enter')

    const downloading = page.waitForEvent('download')
    await link(page, 'Download the certificate').click()
    const certificate = new X509Certificate(await readFile(await (await downloading).path()))
    await page.getByText(certificate.fingerprint256).waitFor()
    expect(site.server.output).toContain(certificate.fingerprint256)
    expect(page.url()).not.toContain('code')
    await button(page, 'Continue').click()
    await page.getByRole('link', { name: /^Hello/ }).waitFor()
    await owner.inspect('setup-first')

    onlooker = await site.signIn()
    await onlooker.page.getByRole('link', { name: /^Hello/ }).waitFor()
    await onlooker.page.evaluate('window.samePage = true')
    await onlooker.inspect('home-empty')
  })

  test('installs a first service from the marketplace, and starts it from the home page', async () => {
    const { page } = owner
    await page.getByRole('link', { name: /^Hello/ }).click()
    await button(page, 'Install').click()
    await button(page, 'Reinstall').waitFor()
    await button(tile('Hello'), 'Start Hello').click()
    await link(page, 'Home').click()
    await link(page, 'Open Hello').waitFor()
    expect(await page.locator('croft-tile').innerText()).toContain('All health checks pass')
  })

  test('sideloads a service that cannot start before its critical task is done', async () => {
    const { page } = owner
    await page.goto('/marketplace/from/file')
    await page.locator('input[type=file]').setInputFiles(await fixture('showcase'))
    await button(page, 'Install').click()
    await tile('Showcase').getByText('Task required').waitFor()
    await onlooker.page.getByText('The site needs a title').waitFor()
    await onlooker.inspect('home-task')

    await link(page, 'Home').click()
    await link(page, 'Showcase').click()
    await bothShow('Showcase', 'Task required')
    expect(await button(page, 'Start').isDisabled()).toBe(true)
    await owner.inspect('service-task')

    await page.locator('croft-task-list').getByRole('button').first().click()
    expect(await field(actionDialog(page), 'Title').inputValue()).toBe('My showcase')
    await button(actionDialog(page), 'Submit').click()
    await bothShow('Showcase', 'Stopped')
    expect(await onlooker.page.getByText('The site needs a title').count()).toBe(0)
  })

  test('starts it, and opens it', async () => {
    const { page } = owner
    await button(page, 'Start').click()
    await bothShow('Showcase', 'Running')
    await page.getByRole('region', { name: 'Health checks' }).getByText('Passing').waitFor()
    await owner.inspect('service')

    for (const from of [page, onlooker.page]) {
      const opening = from.waitForEvent('popup')
      await link(from, 'Open Showcase').click()
      const service = await opening
      expect(await service.getByRole('heading').textContent()).toBe('My showcase')
      expect(new URL(service.url()).protocol).toBe(new URL(from.url()).protocol)
      expect(await service.evaluate('[opener, localStorage.length]')).toEqual([null, 0])
      await service.close()
    }
  })

  test('runs an action with every type of field', async () => {
    await link(owner.page, 'Actions').click()
    const form = await openEveryField(owner.page)
    await fillEveryField(form)
    expect(await submitEveryField(form)).toEqual(EVERY_FIELD)
  })

  test('reads its instructions and its log', async () => {
    const { page } = owner
    await link(page, 'Instructions').click()
    await page.locator('croft-markdown').getByRole('heading').first().waitFor()
    await owner.inspect('instructions')

    await link(page, 'Logs').click()
    const starts = page.getByText('The title is My showcase')
    await starts.waitFor()
    await button(page, 'Restart').click()
    await starts.nth(1).waitFor()
    await bothShow('Showcase', 'Running')
  })

  test('stops it, and uninstalls it', async () => {
    const { page } = owner
    await link(page, 'Overview').click()
    await button(page, 'Stop').click()
    await bothShow('Showcase', 'Stopped')

    await button(page, 'Uninstall').click()
    await page.getByText('It cannot be undone').waitFor()
    await owner.inspect('uninstall')
    await button(page.getByRole('dialog'), 'Uninstall').click()
    await page.getByRole('heading', { name: 'Your services' }).waitFor()
    await tile('Showcase').waitFor({ state: 'detached' })
    expect(Object.keys((await site.server.state()).packageData)).toEqual(['hello'])
    expect(await onlooker.page.evaluate('window.samePage')).toBe(true)
  })
})
