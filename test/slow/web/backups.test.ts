import { readFile, rename, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import type { Page } from 'playwright-core'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { fixture, inlinePackage } from '../../support/fixtures.ts'
import { button, field } from '../../web/showcase.ts'
import { PASSWORD, Site } from '../../web/site.ts'
import type { Visit } from '../../web/visit.ts'

const SECRET = 'battery staple'
const HOLDS_THEN_FAILS = `exports.createBackup = async () => {
  const go = '/media/startos/volumes/main/go'
  while (!require('fs').existsSync(go)) await new Promise((r) => setTimeout(r, 50))
  throw new Error('No <b>ink</b>')
}`

let site: Site
let visit: Visit
let page: Page
let drive: string

// Each test goes on from the one before.
beforeAll(async () => {
  site = await Site.start()
  drive = join(site.server.directory, 'drive')
  await site.server.install(await fixture('web'))
  await site.server.croft('start', 'web')
  await writeFile(letterOn(site), 'first')
  visit = await site.signIn('/backups', { timezoneId: 'America/Lima' })
  page = visit.page
})

afterAll(async () => {
  await using _site = site
  await using _visit = visit
})

const letterOn = ({ server }: Site) => join(server.paths.volumes, 'web/data/main/letter')
const dialog = () => page.getByRole('dialog')
const tab = (name: string) => page.getByRole('link', { name, exact: true }).click()
const complains = (where: Page, text: string | RegExp) =>
  where.getByRole('alert').filter({ hasText: text }).waitFor()
const standing = (title: string) => page.locator('li:has(croft-standing)', { hasText: title })
const backups = async () => (await site.server.state()).backups

async function confirm(name: string): Promise<void> {
  await button(dialog(), name).click()
  await dialog().waitFor({ state: 'detached' })
}

/** The card of a job, once that has ended. */
async function ended(heading: string, status: string) {
  const card = page.getByRole('group', { name: heading })
  await button(card, 'Dismiss').waitFor()
  expect(await card.getByRole('status').innerText(), await card.innerText()).toBe(status)
  return card
}

test('leads to a first target, and keeps what was typed through each mistake', async () => {
  expect(await standing('Web').innerText()).toMatch(/Last backup\s+Never/)
  await button(page, 'Add a target').click()
  await dialog().getByText('cannot be recovered').waitFor()
  await field(dialog(), 'Name').fill('drive')
  await field(dialog(), 'Path on the server').fill(join(site.server.caFile, 'drive'))
  await field(dialog(), 'Backup password').fill(SECRET)
  await button(dialog(), 'Add').click()
  await complains(page, 'differ')
  await field(dialog(), 'Repeat it').fill(SECRET)
  await button(dialog(), 'Add').click()
  await page.getByRole('alert').filter({ hasNotText: 'differ' }).waitFor()
  await visit.inspect('target-refused')

  await field(dialog(), 'Path on the server').fill(drive)
  await confirm('Add')
  expect((await backups()).targets.drive.location.path).toBe(drive)
})

test('backs up, and proves the service restorable', async () => {
  await button(page, 'Back up').click()
  await confirm('Back up')
  await ended('Backup to drive', 'Succeeded')
  expect(await standing('Web').innerText()).toMatch(/Last backup\s+now\s+Proven restorable\s+Never/)

  await button(page, 'Verify now').click()
  await confirm('Verify')
  const card = await ended('Verification of drive', 'Succeeded')
  expect(await card.innerText()).toContain('Restored, started and healthy')
  expect(await standing('Web').innerText()).toMatch(/Proven restorable\s+now/)
  await visit.inspect('backups-verified')
})

test('makes a schedule in the browser’s time zone, edits it and runs it', async () => {
  await button(page, 'Add a schedule').click()
  await field(dialog(), 'Name').fill('weekly')
  await field(dialog(), 'How often').selectOption('By cron')
  await field(dialog(), 'Cron expression').fill('often')
  await button(dialog(), 'Save').click()
  await complains(page, /cron/i)
  await field(dialog(), 'How often').selectOption('Every week')
  await field(dialog(), 'Day').selectOption('Friday')
  await field(dialog(), 'Time (24 hours)').fill('22:30')
  await visit.inspect('schedule-dialog')
  await confirm('Save')

  await tab('Schedules')
  await button(page, 'Edit weekly').click()
  await field(dialog(), 'Monthly').fill('12')
  await confirm('Save')
  await page.getByText('Every Friday at 22:30 (America/Lima)').waitFor()
  expect((await backups()).schedules.weekly).toMatchObject({
    ...{ kind: 'backup', cron: '30 22 * * 5', timeZone: 'America/Lima', packageIds: null },
    retention: { last: 3, daily: 7, weekly: 4, monthly: 12 },
  })

  await page.getByLabel('Send mail to').fill('ada@example.com')
  await page.keyboard.press('Enter')
  await expect.poll(async () => (await backups()).mailTo).toBe('ada@example.com')

  await writeFile(letterOn(site), 'second')
  await button(page, 'Run now').click()
  await ended('Backup to drive', 'Succeeded')
})

test('restores an older point from the service’s page, and forgets it', async () => {
  await page.goto('/services/web')
  await tab('Restore')
  const older = page.getByRole('listitem').filter({ hasText: 'Made by hand' })
  await button(older, 'Restore').click()
  await dialog().getByText('leaves out of backups, is set aside for 7 days').waitFor()
  await visit.inspect('restore-dialog')
  await confirm('Restore')
  await ended('Restore from drive', 'Succeeded')
  expect(await readFile(letterOn(site), 'utf8')).toBe('first')

  await tab('Restore points')
  await button(older, 'Forget').click()
  await confirm('Forget')
  await older.waitFor({ state: 'detached' })
  const points = await site.server.call('backup.list', { targetId: 'drive' })
  expect(points).toMatchObject([{ schedule: 'weekly' }])
})

test('shows a backup at work, cancels it, and tells which service has failed and why', async () => {
  await site.server.install(await inlinePackage({ id: 'pen', code: HOLDS_THEN_FAILS }))
  const backUpPen = () =>
    site.server.call('backup.create', { targetId: 'drive', packageIds: ['pen'] })
  await backUpPen()
  await tab('Home')
  await page.locator('croft-tile', { hasText: 'pen' }).getByText('Backing up').waitFor()
  await tab('Backups')
  await page.getByRole('progressbar', { name: 'Collecting its data' }).waitFor()
  await button(page, 'Cancel').click()
  await ended('Backup to drive', 'Cancelled')

  await writeFile(join(site.server.paths.volumes, 'pen/data/main/go'), '')
  await button(page, 'Back up now').click()
  await confirm('Back up')
  await ended('Backup to drive', 'Failed')
  expect(await standing('pen').innerText()).toMatch(/Failed.*No <b>ink<\/b>/s)
  expect(await standing('Web').innerText()).not.toContain('Failed')
  await visit.inspect('backup-failed')

  await button(page, 'Dismiss').click()
  await tab('History')
  await page.locator('summary').first().press('Enter')
  const results = page.locator('croft-job-results')
  expect(await results.innerText()).toMatch(/pen\s+Failed\s+No <b>ink<\/b>/)
  expect(await results.innerText()).toMatch(/Web\s+Succeeded/)
})

test('says why a target cannot be read, and follows it to a new place', async () => {
  const moved = `${drive}-moved`
  await rename(drive, moved)
  await tab('Restore points')
  await complains(page, drive)
  drive = moved
  await tab('Targets')
  await button(page, 'Edit drive').click()
  await field(dialog(), 'Path on the server').fill(drive)
  await confirm('Save')
  await tab('Browse')
  await page.getByRole('group', { name: 'Web' }).waitFor()

  await tab('Targets')
  await button(page, 'Remove drive').click()
  await dialog().getByText('Its schedules are removed with it: weekly.').waitFor()
  await confirm('Remove')
  await page.getByRole('heading', { name: 'No target yet' }).waitFor()
})

test('the wizard restores onto a blank server, and a reload leads back to the job', async () => {
  await using blank = await Site.start({ firstRun: true })
  await using wizard = await blank.visit(`/${/#code=\S+/.exec(blank.server.output)![0]}`)
  const { page } = wizard
  await page.getByText('Restore from a backup').click()
  await wizard.inspect('setup-welcome')
  await button(page, 'Continue').click()
  await page.getByLabel('Password', { exact: true }).fill(PASSWORD)
  await page.getByLabel('Repeat the password').fill(PASSWORD)
  await page.keyboard.press('Enter')

  await page.getByLabel('Path on the server').fill(drive)
  await page.getByLabel('Backup password').fill('a guess')
  await page.keyboard.press('Enter')
  await complains(page, /password/)
  await page.getByLabel('Backup password').fill(SECRET)
  await page.keyboard.press('Enter')
  await page.getByRole('heading', { name: /^Attic, backed up/ }).waitFor()
  await page.getByText('this page may lose its connection').waitFor()
  await wizard.inspect('setup-found')

  wizard.expectOutage()
  await button(page, 'Restore').click()
  await page.waitForURL(/job=/)
  await page.reload()
  await page.getByRole('heading', { name: 'Your server is restored' }).waitFor()
  await wizard.inspect('setup-restored')
  expect(await readFile(letterOn(blank), 'utf8')).toBe('first')

  await blank.server.kill()
  await complains(page, 'The connection is lost')
  await blank.server.restart()
  await button(page, 'Continue').click()
  await page.getByText((await site.server.state()).serverInfo.caFingerprint).waitFor()
  await page.getByRole('link', { name: 'Continue' }).click()
  await page.locator('croft-tile', { hasText: 'Web' }).getByText('Running').waitFor()
  expect(await page.title()).toBe('Your services · Attic')
})
