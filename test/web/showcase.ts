import type { Locator, Page } from 'playwright-core'
import { expect } from 'vitest'

/** What the action "Change settings" of the fixture `showcase` receives after `fillEveryField`. */
export const EVERY_FIELD = {
  user: 'ada',
  secret: expect.stringMatching(/^[a-zA-Z0-9]{24}$/),
  notes: 'Two\nlines',
  cache: 128,
  ratio: -1.05,
  accent: '#aa5500',
  day: '2030-12-31',
  time: '04:30',
  moment: '2031-01-02T05:06',
  open: true,
  indexing: false,
  theme: 'night',
  feeds: ['atom', 'json'],
  certificate: { name: 'site.pem', text: 'A certificate' },
  database: { host: 'db.internal', limits: { requests: 90 } },
  tags: ['news', 'home'],
  peers: [{ host: 'one.internal', port: 9000 }],
  storage: { selection: 'share', value: { host: 'nas.internal', port: 445 } },
  plan: 'free',
  instance: 'first',
  revision: { number: 7 },
}

export const field = (form: Locator, name: string) => form.getByLabel(name, { exact: true })

export const button = (part: Locator | Page, name: string) =>
  part.getByRole('button', { name, exact: true })

/** The dialog of an action, whichever of its steps it shows. */
export const actionDialog = (page: Page) => page.locator('croft-action-dialog')

/** From the service's actions tab. */
export async function openEveryField(page: Page): Promise<Locator> {
  await button(page, 'Open: Change settings').click()
  await field(actionDialog(page), 'User name').waitFor()
  return actionDialog(page)
}

export async function chooseCertificate(form: Locator): Promise<void> {
  const buffer = Buffer.from(EVERY_FIELD.certificate.text)
  const file = { name: 'site.pem', mimeType: 'text/plain', buffer }
  await field(form, 'Certificate').setInputFiles(file)
}

export async function fillEveryField(form: Locator): Promise<void> {
  await field(form, 'User name').fill('ada')
  await button(form, 'Generate Secret key').click()
  await field(form, 'Notes').fill('Two\nlines')
  await field(form, 'Cache size').fill('128')
  await field(form, 'Ratio').fill('2')
  await field(form, 'Ratio').selectText()
  await field(form, 'Ratio').pressSequentially('-1.05')
  await field(form, 'Accent color').fill('#aa5500')
  await field(form, 'Launch day').pressSequentially('12312030')
  await field(form, 'Backup time').fill('04:30')
  await field(form, 'Maintenance').fill('2031-01-02T05:06')
  await field(form, 'Open sign-ups').check()
  await field(field(form, 'Search engines'), 'Off').check()
  await field(form, 'Theme').selectOption('Night')
  for (const feed of ['JSON', 'Atom', 'RSS']) await field(form, feed).click()
  await chooseCertificate(form)

  await form.getByRole('button', { name: /^Database/ }).click()
  await field(form, 'Database host').fill('db.internal')
  await button(form, 'Rate limit').click()
  await field(form, 'Requests').fill('90')

  await button(form, 'Add to Tags').click()
  await field(form, 'Tags 2').fill('news')
  await button(form, 'Move Tags 2 up').click()
  await button(form, 'Add to Peers').click()
  await field(form, 'Peer host').fill('one.internal')

  await field(form, 'Storage').selectOption('Network share')
  await field(form, 'Share host').fill('nas.internal')
}

/** Submits the form and closes its result. Resolves to what the package says that it received. */
export async function submitEveryField(form: Locator): Promise<any> {
  await button(form, 'Submit').click()
  await form.getByRole('heading', { name: 'Received' }).waitFor()
  const received = JSON.parse(await form.locator('croft-value code').innerText())
  await button(form, 'Close').click()
  await form.waitFor({ state: 'detached' })
  return received
}
