import { afterAll, beforeAll, expect, test } from 'vitest'
import { Namespace } from '../support/namespace.ts'
import { button } from './showcase.ts'
import { PASSWORD, Site } from './site.ts'

const ADDRESS = '192.168.50.1'

let site: Site
let router: Namespace

beforeAll(async () => {
  router = await Namespace.create()
  site = await Site.start({
    firstRun: true,
    prepare: (host) =>
      host.link(router, { address: `${ADDRESS}/24`, peerAddress: '192.168.50.2/24' }),
  })
})

afterAll(async () => {
  await using _router = router
  await using _site = site
})

test('offers only the certificate over plain HTTP from the network, and then HTTPS', async () => {
  await using visit = await site.visit(`http://${ADDRESS}/#code=KEPT`)
  const { page } = visit
  await page.getByRole('img', { name: 'QR code' }).waitFor()
  expect(await page.locator('input').count()).toBe(0)
  await button(page, 'iOS').click()
  await page.getByText('Certificate Trust Settings').waitFor()
  await visit.inspect('insecure')

  await page.getByRole('link', { name: 'Continue over HTTPS' }).click()
  expect(await page.getByLabel('Setup code').inputValue()).toBe('KEPT')
  expect(page.url()).toBe(`https://${ADDRESS}/#code=KEPT`)
})

test('names each mistake and keeps what was typed, in the language that was chosen', async () => {
  const [printed, code] = /https:\S+#code=(\S+)/.exec(site.server.output)!
  expect(printed).toContain(ADDRESS)
  await using visit = await site.visit(`https://${ADDRESS}/`, { locale: 'de-AT' })
  const { page } = visit
  const complains = (text: string | RegExp) => page.getByRole('alert').getByText(text).waitFor()
  await page.getByRole('heading', { name: 'Willkommen bei Croft' }).waitFor()
  await button(page, 'Français').click()
  await button(page, 'Continuer').click()
  await complains('Saisissez le code')

  await page.getByLabel('Code de configuration').fill('AAAA-AAAA-AAAA')
  await page.keyboard.press('Enter')
  const [password, repeated] = [0, 1].map((nth) => page.locator('[type=password]').nth(nth))
  await page.getByLabel('Nom du serveur').fill('<b>Grenier</b>')
  await password.fill('short')
  await page.keyboard.press('Enter')
  await complains('au moins 8')
  await password.fill(PASSWORD)
  await page.keyboard.press('Enter')
  await complains('diffèrent')
  await repeated.fill(PASSWORD)
  await page.keyboard.press('Enter')

  // As people copy it: in small letters, and with a space at the end.
  await page.getByLabel('Code de configuration').fill(`${code.toLowerCase()} `)
  await complains(/code/)
  await page.keyboard.press('Enter')
  await button(page, 'Configurer le serveur').click()
  await page.getByRole('img', { name: 'Code QR' }).waitFor()
  await visit.inspect('setup-trust')
  await button(page, 'Continuer').click()
  await button(page, 'Pas maintenant').click()

  await page.getByRole('heading', { name: 'Vos services' }).waitFor()
  expect(await page.title()).toBe('Vos services · <b>Grenier</b>')
  expect(await page.locator('html').getAttribute('lang')).toBe('fr-FR')
  expect((await site.server.state()).serverInfo.language).toBe('fr_FR')
})
