import type { Locator } from 'playwright-core'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { markup } from '../../fixtures/hostile/markup.ts'
import { fixture } from '../../support/fixtures.ts'
import { awkwardPackage } from './awkward.ts'
import {
  actionDialog,
  button,
  chooseCertificate,
  EVERY_FIELD,
  field,
  fillEveryField,
  openEveryField,
  submitEveryField,
} from '../../web/showcase.ts'
import { Site } from '../../web/site.ts'

const PATIENCE = { timeout: 45_000 }

const OPENS_WITH = {
  'Cache size': '64',
  'Accent color': '#336699',
  'Backup time': '03:00',
  Theme: 'Paper',
  'Tags 1': 'home',
  Storage: 'This server',
  Instance: 'first',
}

let site: Site

beforeAll(async () => {
  const files = await Promise.all([fixture('showcase'), fixture('hostile'), awkwardPackage()])
  site = await Site.start()
  await Promise.all(files.map((file) => site.server.install(file)))
})
afterAll(() => site?.[Symbol.asyncDispose]())

const see = (part: Pick<Locator, 'getByText'>, text: string) =>
  part.getByText(text).first().waitFor()
const hasFocus = (control: Locator) => control.and(control.page().locator(':focus')).waitFor()
const actionsOf = (id: string) => site.signIn(`/services/${id}/actions`)

describe('a form', () => {
  test('gives the package what was entered in every type of field', async () => {
    await using visit = await actionsOf('showcase')
    const { page } = visit
    const form = await openEveryField(page)
    const secret = field(form, 'Secret key')
    const first = await secret.inputValue()
    for (const [name, value] of Object.entries(OPENS_WITH)) {
      await expect.poll(() => field(form, name).inputValue(), PATIENCE).toBe(value)
    }
    for (const name of ['Not set', 'RSS']) expect(await field(form, name).isChecked()).toBe(true)
    expect(await secret.getAttribute('type')).toBe('password')
    expect(await form.getByText('empties the cache').count()).toBe(0)

    await fillEveryField(form)
    await see(form, 'Changing the size empties the cache.')
    await see(form, 'There is only one plan.')
    await see(form, 'Cannot be changed once it is set.')
    await button(form, 'one.internal:9000').waitFor()
    expect(await field(form, 'Instance').isEditable()).toBe(false)
    expect(await form.getByRole('option', { name: 'Tape' }).isDisabled()).toBe(true)
    await field(form, 'Storage').selectOption('Object storage')
    await field(form, 'Bucket').fill('not sent')
    await field(form, 'Storage').selectOption('Network share')
    expect(await field(form, 'Share port').inputValue()).toBe('445')
    await button(form, 'Show Secret key').click()
    await secret.and(page.locator('[type=text]')).waitFor()
    await button(form, 'Copy').click()
    await see(form, 'Copied')
    const copied = await page.evaluate('navigator.clipboard.readText()')
    await visit.inspect('form')

    expect(await submitEveryField(form)).toEqual({ ...EVERY_FIELD, secret: copied })
    expect(copied).not.toBe(first)
  })

  test('shows problems at their fields, and leads to the first', async () => {
    await using visit = await actionsOf('showcase')
    const form = await openEveryField(visit.page)
    await field(form, 'User name').fill('Ada')
    await field(form, 'Launch day').press('1')
    await see(form, 'Use small letters only.')
    expect(await field(form, 'User name').getAttribute('aria-invalid')).toBe('true')
    await field(form, 'User name').fill('ada')
    await see(form, 'Must be a real date or time')
    await field(form, 'Launch day').fill('2030-01-01')

    for (const host of ['a', 'Wrong']) {
      await button(form, 'Add to Peers').click()
      await hasFocus(field(form, 'Peer host').nth(host === 'a' ? 0 : 1))
      await visit.page.keyboard.type(host)
    }
    await button(form, 'Wrong:9000').click()
    await button(form, 'Move Wrong:9000 up').click()
    await hasFocus(button(form, 'Move Wrong:9000 down'))
    await button(form, 'Submit').click()
    await see(form, 'Use small letters, digits, dots and hyphens.')
    await hasFocus(field(form, 'Peer host').first())
    await visit.inspect('form-problems')

    await field(form, 'Peer host').first().fill('a')
    await see(form, 'Entries must differ in: Peer host')
    await button(form, 'Remove a:9000').last().click()
    await hasFocus(button(form, 'Add to Peers'))
    expect(await submitEveryField(form)).toMatchObject({ peers: [{ host: 'a' }], notes: null })
  })

  test('keeps its entries and its file through whatever fails', async () => {
    await using visit = await site.signIn('/services/showcase')
    const { page } = visit
    await page.getByRole('link', { name: 'Actions' }).click()
    const form = await openEveryField(page)
    await field(form, 'User name').fill('root')
    await chooseCertificate(form)
    await button(form, 'Submit').click()
    await see(form, 'The name root is taken')
    await field(form, 'User name').fill('ada')

    const question = page.getByRole('dialog', { name: 'Discard your changes?' })
    for (const leave of [() => page.keyboard.press('Escape'), () => page.goBack()]) {
      await leave()
      await button(question, 'Cancel').click()
      await question.waitFor({ state: 'detached' })
    }

    visit.expectOutage()
    await site.server.kill()
    await button(form, 'Submit').click()
    await form.getByRole('alert').filter({ hasNotText: 'root' }).waitFor()
    await site.server.restart()
    await site.server.call('package.rebuild', { id: 'showcase' })
    await site.server.call('package.action.get-input', {
      packageId: 'showcase',
      actionId: 'set-up',
    })
    await button(form, 'Submit').click()
    await see(form, 'The form had expired')

    const { user, certificate } = EVERY_FIELD
    expect(await submitEveryField(form)).toMatchObject({ user, certificate })
  })

  test('that is awkward gives a clear message, and leaves the page working', async () => {
    await using visit = await actionsOf('awkward')
    const { page } = visit
    const form = actionDialog(page)
    for (const [name, message] of Object.entries({
      malformed: 'described its form wrongly, at "field.name"',
      'bad-pattern': 'not a regular expression: (',
      deep: 'at most 16 levels',
      large: 'too large to show',
    })) {
      await button(page, `Open: ${name}`).click()
      await see(form, message)
      await button(form, 'Close').click()
      await form.waitFor({ state: 'detached' })
    }

    await button(page, 'Open: slow-pattern').click()
    await field(form, 'Text').fill('a'.repeat(64))
    await see(form, 'took more than 3 seconds')
    await field(form, 'Text').fill('c')
    await button(form, 'Submit').click()
    await see(form, 'No match')
    await button(form, 'Cancel').click()
    await button(page, 'Discard').click()
    await form.waitFor({ state: 'detached' })

    await button(page, 'Open: refuses').click()
    await button(form, 'Submit').click()
    await see(field(form, 'Outer'), 'Somebody has that name.')
    await hasFocus(field(form, 'Name'))
  })
})

test('actions say why they cannot run, warn first, and show their results', async () => {
  await using visit = await actionsOf('showcase')
  const { page } = visit
  const dialog = actionDialog(page)
  const close = async () => {
    await button(dialog, 'Close').click()
    await dialog.waitFor({ state: 'detached' })
  }
  await see(page, 'Not available: It is up to date.')
  await see(page, 'Available only while Showcase is running.')
  expect(await button(page, 'Run: Count visitors').isDisabled()).toBe(true)
  expect(await page.getByText('Raise tasks').count()).toBe(0)
  await visit.inspect('actions')

  await button(page.getByRole('region', { name: 'Access' }), 'Run: Show credentials').click()
  await see(field(dialog, 'Protocol'), 'v2')
  expect(await dialog.innerHTML()).not.toContain('correct-horse')
  await button(field(dialog, 'Password'), 'Show').click()
  await see(dialog, 'correct-horse')
  await button(field(dialog, 'Pairing code'), 'QR code').click()
  await dialog.getByRole('img', { name: 'QR code' }).waitFor()
  await visit.inspect('result')
  await close()

  await button(page, 'Run: Show the licence key').click()
  await see(dialog, 'KEY-1234')
  // A stray click beside a result does not close it.
  await page.mouse.click(5, 5)
  await visit.inspect('result-plain')
  await close()
  await button(page, 'Run: Fail').click()
  await see(dialog, 'This action always fails')
  await close()

  await button(page, 'Run: Reset the title').click()
  await see(page, 'The present title will be lost.')
  expect(await dialog.count()).toBe(0)
  await button(page, 'Run').click()
  await see(page, 'Done: Reset the title')
})

test('tasks open their action prefilled, or lead to what is missing', async () => {
  await site.server.call('package.action.run', { packageId: 'showcase', actionId: 'raise-tasks' })
  await using visit = await site.signIn('/services/showcase')
  const { page } = visit
  const tasks = page.getByRole('region', { name: 'Tasks' }).getByRole('listitem')
  const task = (text: string) => tasks.filter({ hasText: text })
  await see(tasks.first(), 'Showcase cannot start until this is done.')
  expect(await button(tasks.first(), 'Dismiss: Name the site').count()).toBe(0)
  const install = task('web is not installed.').getByRole('link', { name: 'Install' })
  expect(await install.getAttribute('href')).toBe('/marketplace/web')
  await visit.inspect('tasks')

  await button(tasks, 'Open: Name the site').click()
  const form = actionDialog(page)
  await see(form, 'The site needs a title before it can start')
  await see(form, 'Title: My showcase (was: Untitled)')
  await visit.inspect('task-form')
  await field(form, 'Title').press('Enter')
  await task('Name the site').waitFor({ state: 'detached' })

  await button(task('See who has come'), 'Start service').click()
  await button(tasks, 'Run: Count visitors').waitFor()
  await button(tasks, 'Dismiss: set-greeting').click()
  await task('Greet the visitors').waitFor({ state: 'detached' })
  const { stdout } = await site.server.croft('logs', 'showcase')
  expect(stdout).toContain('The title is My showcase')
})

test('markup from a package stays text in tasks, forms, results and errors', async () => {
  await using visit = await site.signIn('/services/hostile')
  const { page } = visit
  const form = actionDialog(page)
  const isText = async (...labels: string[]) => {
    for (const label of labels) await see(page, markup(label))
    expect(await page.locator('img[src=x], a[href^=javascript]').count()).toBe(0)
  }
  await isText('Reason')
  await button(page, `Open: ${markup('Form')}`).click()
  await isText('Warning')
  await button(page, 'Continue').click()
  await field(form, markup('Text')).first().fill('a')
  await button(form, 'Submit').click()
  await isText('Pattern', 'Suggestion', 'Footnote', 'Units', 'List', 'Entry', 'Multiselect')
  await visit.inspect('hostile-form')
  await field(form, markup('Text')).first().fill('abc')
  await button(form, 'Submit').click()
  await isText('Result', 'Message', 'Members', 'Value')
  await button(form, 'Close').click()

  await page.getByRole('link', { name: 'Actions' }).click()
  await isText('Group', 'Disabled')
  await button(page, `Run: ${markup('Fail')}`).click()
  await isText('Error')
  expect(await page.evaluate('window.pwned')).toBeUndefined()
})
