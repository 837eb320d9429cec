import { readFile } from 'node:fs/promises'
import { TOTP } from 'otpauth'
import type { Page } from 'playwright-core'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { ACCOUNT, MailServer } from '../../account/mail-server.ts'
import { languageOfSandbox } from '../../account/sandbox-language.ts'
import { fixture } from '../../support/fixtures.ts'
import { PASSWORD, Site } from '../../web/site.ts'

let mail: MailServer
let site: Site

beforeAll(async () => {
  mail = await MailServer.create()
  site = await Site.start({ env: mail.env })
  await mail.listen(site.server.namespace)
})
afterAll(async () => {
  await site?.[Symbol.asyncDispose]()
  await mail?.[Symbol.asyncDispose]()
})

const field = (page: Page, label: string) =>
  page.getByLabel(label, { exact: true }).and(page.locator('input'))
const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click()
const alerts = (page: Page, text: string) =>
  page.getByRole('alert').filter({ hasText: text }).waitFor()
const confirm = (page: Page, name: string) =>
  page.getByRole('dialog').getByRole('button', { name }).click()

/** It also ends every session, and turns two-factor sign-in off. */
const resetPassword = () => site.server.call('auth.reset-password', { newPassword: PASSWORD })

test('renames the server, switches the language and keeps a theme', async () => {
  await using visit = await site.signIn('/system/general')
  const { page } = visit
  await field(page, 'Name').fill(' ')
  await press(page, 'Save')
  await alerts(page, 'Enter a name')
  await visit.inspect('general')
  await field(page, 'Name').fill('<b>Cellar</b>')
  await press(page, 'Save')
  await page.getByRole('banner').getByText('<b>Cellar</b>').waitFor()

  onTestFinished(() => site.server.call('server.set-language', { language: null }))
  await page.getByRole('radio', { name: 'Deutsch' }).check()
  await page.getByRole('heading', { name: 'Sprache' }).waitFor()
  expect(await page.locator('html').getAttribute('lang')).toBe('de-DE')
  await page.getByRole('radio', { name: 'Dunkel' }).check()
  await page.reload()
  await page.getByRole('radio', { name: 'Dunkel', checked: true }).waitFor()
  expect(await page.locator('body').getAttribute('tuiTheme')).toBe('dark')

  await page.getByRole('radio', { name: 'Wie dieses Gerät' }).check()
  await page.locator('body:not([tuiTheme=dark])').waitFor()
  await page.getByRole('radio', { name: 'Automatisch' }).check()
  await page.getByRole('heading', { name: 'Language' }).waitFor()
  expect((await site.server.state()).serverInfo.language).toBeNull()
})

test('gives installed services a new language', async () => {
  await site.server.install(await fixture('web'))
  onTestFinished(() => site.server.call('server.set-language', { language: null }))
  await using visit = await site.signIn('/system/general')
  const { page } = visit
  await page.getByRole('radio', { name: 'Español' }).check()
  await page.getByRole('button', { name: 'Cambiarlos ahora' }).click()
  await page.getByRole('dialog').getByRole('button', { name: 'Reiniciar' }).click()
  await page.getByText('ya tienen el nuevo idioma').waitFor()
  expect(languageOfSandbox(site.server)).toBe('es_ES')
})

test('lists the devices, signs them out, and changes the password', async () => {
  await resetPassword()
  onTestFinished(resetPassword)
  const logIn = (password: string) => site.server.call('auth.login', { password })
  for (let script = 0; script < 2; script++) await logIn(PASSWORD)
  await using visit = await site.signIn('/system/security')
  const { page } = visit
  const devices = page.getByRole('region', { name: 'Signed-in devices' }).getByRole('listitem')
  await devices.nth(2).waitFor()
  expect(await devices.first().textContent()).toMatch(/Chrome on Linux.*This device/)
  await visit.inspect('security')

  await devices.filter({ hasText: 'Command line' }).first().getByRole('button').click()
  await devices.nth(2).waitFor({ state: 'detached' })
  await logIn(PASSWORD)
  await press(page, 'Sign out all others')
  await confirm(page, 'Sign out')
  await devices.nth(1).waitFor({ state: 'detached' })
  expect(Object.keys((await site.server.call('auth.session.list')).sessions)).toHaveLength(1)

  await field(page, 'Current password').fill('not the password')
  await field(page, 'New password').fill('a new password')
  await press(page, 'Change password')
  await alerts(page, 'differ')
  await field(page, 'Repeat the new password').fill('a new password')
  await press(page, 'Change password')
  await alerts(page, 'The password is wrong')
  await field(page, 'Current password').fill(PASSWORD)
  await press(page, 'Change password')
  await page.getByText('The password is changed').waitFor()
  expect(await logIn('a new password')).toHaveProperty('session')
})

test('sets up two-factor sign-in, signs in with either kind of code, and turns it off', async () => {
  onTestFinished(resetPassword)
  await using visit = await site.signIn('/system/security')
  const { page } = visit
  const card = page.getByRole('region', { name: 'Two-factor sign-in' })
  await press(page, 'Set up')
  await card.getByRole('img', { name: 'QR code' }).waitFor()
  const app = new TOTP({ secret: (await card.locator('code').innerText()).replaceAll(' ', '') })
  await field(page, 'Six-digit code').fill('12345')
  await field(page, 'Your password').fill(PASSWORD)
  await press(page, 'Turn on')
  await alerts(page, 'The code is wrong')
  await visit.inspect('two-factor-set-up')
  await field(page, 'Six-digit code').fill(app.generate())
  await press(page, 'Turn on')

  const [file] = await Promise.all([page.waitForEvent('download'), press(page, 'Download')])
  const codes = await card.getByRole('listitem').allInnerTexts()
  expect(codes).toHaveLength(10)
  expect(await readFile(await file.path(), 'utf8')).toContain(codes.join('\n'))
  await press(page, 'Copy')
  await card.getByText('Copied').waitFor()
  expect(await page.evaluate('navigator.clipboard.readText()')).toBe(codes.join('\n'))
  await visit.inspect('recovery-codes')
  await page.getByRole('link', { name: 'Mail' }).click()
  await page.getByRole('dialog').getByText('cannot be shown again').waitFor()
  await confirm(page, 'Cancel')
  await press(page, 'I have saved them')

  async function enter(code: string): Promise<void> {
    await field(page, 'Code').fill(code)
    await page.keyboard.press('Enter')
  }
  async function signInAgain(code: string): Promise<void> {
    await page.getByRole('banner').getByRole('button', { name: 'Sign out' }).click()
    await field(page, 'Password').fill(PASSWORD)
    await page.keyboard.press('Enter')
    await enter(code)
  }
  // The present code was used for the set-up, and the next is accepted already.
  const next = app.generate({ timestamp: Date.now() + 30_000 })
  await signInAgain(next)
  await card.getByText('Recovery codes left: 10').waitFor()
  await signInAgain(next)
  await alerts(page, 'has been used')
  await enter(codes[0]!.toLowerCase())
  await card.getByText('Recovery codes left: 9').waitFor()

  await press(page, 'Make new codes')
  await field(page, 'Your password').fill(PASSWORD)
  await page.keyboard.press('Enter')
  await press(page, 'I have saved them')
  await card.getByText('Recovery codes left: 10').waitFor()
  await press(page, 'Turn off')
  await field(page, 'Your password').fill(PASSWORD)
  await page.keyboard.press('Enter')
  await card.getByText('Off', { exact: true }).waitFor()
})

test('tests and saves a mail account, and keeps its password for that account alone', async () => {
  await using visit = await site.signIn('/system/mail')
  const { page } = visit
  await field(page, 'Mail server (SMTP)').fill(ACCOUNT.host)
  await field(page, 'User name').fill(ACCOUNT.username)
  await field(page, 'Password').fill('wrong')
  await field(page, 'Sender').fill(ACCOUNT.from)
  await field(page, 'Recipient').fill('owner@example.com')
  await press(page, 'Send')
  await alerts(page, 'did not accept the user name and password')

  await field(page, 'Password').fill(ACCOUNT.password)
  await press(page, 'Save')
  await page.getByText('keep the saved password').waitFor()
  expect(await field(page, 'Password').inputValue()).toBe('')
  await press(page, 'Send')
  await page.getByText('accepted the message for owner@example.com').waitFor()
  await expect.poll(() => mail.messages).toMatchObject([{ to: ['owner@example.com'] }])
  await visit.inspect('mail')

  await page.getByRole('radio', { name: 'TLS (SSL)' }).check()
  await press(page, 'Send')
  await alerts(page, 'Enter the password')
  expect(await field(page, 'Port').inputValue()).toBe('465')
  await press(page, 'Remove')
  await confirm(page, 'Remove')
  await page.getByText('Not configured').waitFor()
})

test('checks the host again, and puts a new problem first with its remedy', async () => {
  await using visit = await site.signIn('/system/diagnostics')
  const { page } = visit
  await page.getByRole('region', { name: 'Checks that passed' }).getByText(/^runc/).waitFor()

  const { namespace } = site.server
  const runc = (await namespace.run(['which', 'runc'])).trim()
  await namespace.run(['mount', '--bind', '/dev/null', runc])
  onTestFinished(async () => void (await namespace.run(['umount', runc])))
  await press(page, 'Check again')
  const first = page.getByRole('region', { name: 'Problems found' }).getByRole('listitem').first()
  await first.getByText('apt-get install runc').waitFor()
  expect(await first.textContent()).toContain('Services cannot run')
  await visit.inspect('diagnostics')
})
