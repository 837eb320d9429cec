import { readFile } from 'node:fs/promises'
import type { Locator, Page } from 'playwright-core'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { generateKeyPair } from '../../../src/core/wireguard/keys.ts'
import { launchBrowser } from '../../support/browser.ts'
import { build } from '../../support/build.ts'
import { fixture } from '../../support/fixtures.ts'
import { startPebble } from '../../support/pebble.ts'
import { PUBLIC_MACHINE, SERVER, WAN, World } from '../../support/world.ts'
import { button, field } from '../../web/showcase.ts'
import { PASSWORD } from '../../web/site.ts'
import { Visit } from '../../web/visit.ts'
import { urlPlugin } from './url-plugin.ts'

const DOMAIN = 'xn--bcher-kva.example.com'

const parts = new AsyncDisposableStack()
let world: World
let visit: Visit
let page: Page

beforeAll(async () => {
  await build('web')
  world = parts.use(await World.create())
  const { server, client } = world
  await server.call('setup.execute', { password: PASSWORD, name: 'Attic' })
  await server.install(await fixture('web'))
  await server.install(await urlPlugin())
  await server.croft('start', 'web')
  const browser = parts.use(await launchBrowser(client.namespace, server.directory))
  visit = parts.use(await Visit.begin(browser, { baseURL: `https://${SERVER}` }))
  page = visit.page
  await page.goto('/')
  await page.getByLabel('Password', { exact: true }).fill(PASSWORD)
  await page.keyboard.press('Enter')
  await page.locator('croft-shell').waitFor()
})
afterAll(() => parts.disposeAsync())

const region = (name: string) => page.getByRole('region', { name, exact: true })
const dialog = () => page.getByRole('dialog')
const toggle = (name: string, checked: boolean) =>
  page.getByRole('switch', { name, checked, exact: true })
const network = async () => (await world.server.state()).serverInfo.network
const entry = async (id: string) => (await world.server.state()).packageData[id]

/** Ends the open dialog by one of its buttons. */
async function answer(name: string): Promise<void> {
  await button(dialog(), name).click()
  await dialog().waitFor({ state: 'detached' })
}

async function addDomain(name: string, reach: 'Private' | 'Public'): Promise<void> {
  await button(region('Domains'), 'Add domain').click()
  await field(dialog(), 'Domain').fill(name)
  await field(dialog(), reach).check()
}

const textsOf = async (part: Locator) => (await part.locator('code').allInnerTexts()).join(' ')

test('names the server and its gateway, and warns before the page’s own address goes off', async () => {
  await page.goto('/system/network')
  await field(region('Name on your network'), 'Name before .local').fill('Loft.local')
  await page.keyboard.press('Enter')
  await toggle('https://loft.local', true).waitFor()

  await button(page, 'Edit Wired network (eth0)').click()
  await field(dialog(), 'Name').fill('Home')
  await field(dialog(), 'Public IP address (WAN IP)').fill('192.168.0.1')
  await button(dialog(), 'Save').click()
  await dialog().getByRole('alert').waitFor()
  await field(dialog(), 'Public IP address (WAN IP)').fill(WAN)
  await answer('Save')
  await page
    .getByRole('group', { name: 'Home' })
    .getByRole('switch', { name: WAN, checked: false })
    .waitFor()

  await toggle(`https://${SERVER}`, true).click()
  await dialog().getByText('This page may lose its connection').waitFor()
  await answer('Cancel')
  await toggle(`https://${SERVER}`, true).waitFor()
  expect((await network()).host.bindings[80].addresses.disabled).toEqual([])
})

test('makes an address public only when that is confirmed, and opens none that is off', async () => {
  await world.server.call('net.gateway.set-wan-ip', { id: 'eth0', wanIp: WAN })
  const [{ url }] = await world.server.call('package.addresses', { id: 'web' })
  const port = Number(new URL(url).port)
  const [inside, outside] = [`https://${SERVER}:${port}`, `https://${WAN}:${port}`]
  const answers = async () => (await world.outsider.curl('-k', '--max-time', '2', outside)).stdout
  const listed = async () =>
    JSON.stringify(await world.server.call('package.addresses', { id: 'web' }))
  await world.forward(port)

  await page.goto('/services/web/network')
  await toggle(outside, false).click()
  await dialog().getByText('Anyone on the internet').waitFor()
  await answer('Cancel')
  expect(await listed()).not.toContain(outside)
  await toggle(outside, false).click()
  await answer('Make public')
  await toggle(outside, true).waitFor()
  await expect.poll(answers, { timeout: 20_000 }).toContain('Hello')

  const opened = () =>
    page.getByRole('link', { name: 'Open Web', exact: true }).getAttribute('href')
  expect(await opened()).toBe(`${inside}/`)
  await toggle(inside, true).click()
  await expect.poll(opened).toBe(`${outside}/`)
  await page.getByRole('link', { name: 'Overview' }).click()
  await page.getByRole('group', { name: 'On the internet' }).getByText(outside).waitFor()
  await page.getByRole('link', { name: 'Manage' }).click()
  await toggle(inside, false).click()
  await expect.poll(opened).toBe(`${inside}/`)
})

test('leads from a failed order, by the check, to the provider’s certificate', async () => {
  const pebble = await startPebble(world)
  await world.server.call('net.gateway.set-wan-ip', { id: 'eth0', wanIp: WAN })
  await page.goto('/system/network')
  await button(page, 'Add provider').click()
  await field(dialog(), 'Provider').selectOption('Another provider')
  await field(dialog(), 'URL of its directory').fill(pebble.directoryUrl)
  await field(dialog(), 'Its root certificate (optional)').fill(
    await readFile(pebble.directoryCaFile, 'utf8'),
  )
  await answer('Add provider')

  await page.goto('/services/web/network')
  await addDomain('HTTPS://Bücher.Example.com./', 'Public')
  await dialog().getByText(`It will be saved as ${DOMAIN}.`).waitFor()
  await field(dialog(), 'Certificate from').selectOption(new URL(pebble.directoryUrl).host)
  await button(dialog(), 'Add domain').click()
  await dialog().getByText('Tick the box').waitFor()
  await visit.inspect('network-add-domain')
  await dialog().getByRole('checkbox').check()
  await answer('Add domain')

  const domains = region('Domains')
  await domains.getByText(/issued no certificate/).waitFor()
  await domains.getByText('Certificate from this server').waitFor()
  await button(domains, `Check ${DOMAIN}`).click()
  await domains.getByText('has no A record').waitFor()
  const values = await textsOf(domains)
  expect(values).toContain(`A ${DOMAIN} ${WAN}`)
  expect(values).toContain(`443 ${SERVER}:443`)
  await visit.inspect('network-service')

  await world.dns.set(DOMAIN, WAN)
  await world.forward(80)
  await button(domains, 'Try again').click()
  await domains.getByText(/Certificate from Pebble/).waitFor()

  await button(domains, `Remove ${DOMAIN}`).click()
  await answer('Remove')
  await addDomain('web.home.arpa', 'Private')
  await answer('Add domain')
  await toggle('https://web.home.arpa', true).waitFor()
  const hosts: any[] = Object.values((await entry('web')).hosts)
  expect(hosts).toMatchObject([{ privateDomains: { 'web.home.arpa': ['eth0'] } }])
  expect(hosts[0].publicDomains).toEqual({})
})

test('runs a plugin’s actions, switches a range, and isolates a service', async () => {
  await page.goto('/services/web/network')
  await button(page, 'Add an address through Onion').click()
  await button(dialog(), 'Continue').click()
  await answer('Submit')
  await toggle('http://abc.onion', true).waitFor()
  await button(page.getByRole('group', { name: 'Through Onion' }), 'Drop onion').click()
  await answer('Submit')
  await toggle('http://abc.onion', true).waitFor({ state: 'detached' })

  await toggle('The internet', true).click()
  await toggle('The internet', false).waitFor()
  const reaches = page.getByRole('group', { name: 'Services that it can reach' })
  await button(reaches, 'Allow').click()
  await answer('Allow')
  expect((await entry('web')).isolation).toEqual({ lan: true, internet: false, allowed: ['onion'] })

  await reaches.getByRole('link', { name: 'Onion' }).click()
  await region('Relay').getByText('Ports 7000 to 7002').waitFor()
  await toggle(`${SERVER}:7000`, true).click()
  await toggle(`${SERVER}:7000`, false).waitFor()
  const reachedBy = page.getByRole('group', { name: 'Services that can reach it' })
  await button(reachedBy, 'Revoke: Web to Onion').click()
  await reachedBy.getByText('None').waitFor()
  expect((await entry('web')).isolation.allowed).toEqual([])
})

test('imports a WireGuard file, sends a service through it, and keeps it while it is used', async () => {
  const fileFor = (port: number) =>
    `[Interface]\r\nPrivateKey = ${generateKeyPair().privateKey}\r\nAddress = 10.66.0.2/32\r\nPostUp = false\r\n` +
    `[Peer]\r\nPublicKey = ${generateKeyPair().publicKey}\r\nAllowedIPs = 0.0.0.0/0\r\nEndpoint = ${PUBLIC_MACHINE}:${port}\r\n`
  await page.goto('/system/network')
  const gateways = region('Gateways')
  await button(gateways, 'Import WireGuard file').click()
  const buffer = Buffer.from(`\ufeff${fileFor(51820)}`, 'utf16le')
  await dialog()
    .locator('input[type=file]')
    .setInputFiles({ name: 'Zurich.conf', mimeType: 'text/plain', buffer })
  await expect.poll(() => field(dialog(), 'Name').inputValue()).toBe('Zurich')
  await answer('Import')
  await gateways.getByText('Left out of the file: PostUp.').waitFor()
  await visit.inspect('network-system')

  await button(gateways, 'Replace the file of Zurich').click()
  await field(dialog(), 'Or paste its text').fill(fileFor(51821))
  await answer('Replace file')
  await gateways.getByText(`WireGuard to ${PUBLIC_MACHINE}:51821 · Out only`).waitFor()

  const choose = async (card: string, gateway: string) => {
    await field(region(card), 'Gateway').selectOption(gateway)
    await button(region(card), 'Save').click()
  }
  await choose('Default outbound gateway', 'Zurich')
  await expect.poll(async () => (await network()).defaultOutbound).toBe('wg:1')
  await choose('Default outbound gateway', 'The usual connection')
  await expect.poll(async () => (await network()).defaultOutbound).toBeNull()

  await page.goto('/services/web/network')
  await choose('Outbound gateway', 'Zurich')
  await region('Outbound gateway')
    .getByText(/Zurich is down.*no internet/)
    .waitFor()
  await expect.poll(async () => (await entry('web')).outboundGateway).toBe('wg:1')

  await page.goto('/system/network')
  await button(gateways, 'Remove Zurich').click()
  await answer('Remove')
  await page
    .locator('tui-notification-alert')
    .getByText(/\bweb\b/i)
    .waitFor()
  await world.server.call('package.set-outbound-gateway', { package: 'web', gateway: null })
  await button(gateways, 'Remove Zurich').click()
  await answer('Remove')
  await gateways.getByRole('heading', { name: 'Zurich' }).waitFor({ state: 'detached' })
})
