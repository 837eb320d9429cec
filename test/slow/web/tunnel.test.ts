import { once } from 'node:events'
import { TOTP } from 'otpauth'
import type { Browser } from 'playwright-core'
import { encode } from 'uqr'
import { afterAll, afterEach, beforeAll, beforeEach, expect, onTestFinished, test } from 'vitest'
import { launchBrowser } from '../../support/browser.ts'
import { build } from '../../support/build.ts'
import { Namespace } from '../../support/namespace.ts'
import { TestTunnel } from '../../support/tunnel.ts'
import { PUBLIC_MACHINE, WAN } from '../../support/world.ts'
import { PASSWORD } from '../../web/site.ts'
import {
  alertIn,
  click,
  connect,
  download,
  finish,
  modulesOn,
  open,
  signIn,
} from './tunnel-page.ts'

const MARKUP = '<img src=x> & Ada’s'

let machine: Namespace
let home: Namespace
let browser: Browser
let tunnel: TestTunnel

beforeAll(async () => {
  await build('web')
  machine = await Namespace.create()
  home = await Namespace.create()
  await machine.link(home, { address: `${PUBLIC_MACHINE}/24`, peerAddress: `${WAN}/24` })
})
beforeEach(async () => {
  tunnel = await TestTunnel.start(machine)
  browser ??= await launchBrowser(home, tunnel.directory)
})
afterEach(() => tunnel?.[Symbol.asyncDispose]())
afterAll(async () => {
  await using _machine = machine
  await using _home = home
  await browser?.close()
})

test('leads a new owner from the setup code to a connected server with 80 and 443', async () => {
  await using visit = await open(browser, tunnel, '/#code=WRONG')
  const { page } = visit
  await page.getByLabel('Password', { exact: true }).fill(PASSWORD)
  await page.getByLabel('Repeat the password').fill(PASSWORD)
  await click(page, 'Set up the tunnel')
  await alertIn(page, 'setup code is missing or wrong')
  await visit.inspect('tunnel-first-run')
  await page.goto(`/#code=${tunnel.setupCode}`)
  await expect.poll(() => page.getByLabel('Setup code').inputValue()).toBe(tunnel.setupCode)
  await click(page, 'Set up the tunnel')

  const steps = page.getByRole('region', { name: 'Give your server a public address' })
  await steps.waitFor()
  expect(page.url()).not.toContain('code')
  await visit.inspect('tunnel-first-steps')
  await click(steps, 'Add your server')
  await page.getByLabel('Name').fill('Attic')
  await finish(page, 'Add')
  const file = await download(page)
  expect(file.name).toBe('attic.conf')
  await visit.inspect('tunnel-server-file')
  await finish(page, 'Done')

  await page.getByText('No handshake yet').waitFor()
  await connect(home, file.text)
  await page.getByText(/Last handshake: now · [1-9]\d*\sB from it/).waitFor()
  await page.getByText('Connected', { exact: true }).waitFor()
  expect(await steps.getByRole('img', { name: 'done' }).count()).toBe(2)
  await visit.inspect('tunnel-connected')
  await click(steps, 'Forward 80 and 443')
  await steps.waitFor({ state: 'detached' })
  await expect
    .poll(() => tunnel.call('port-forward.list'))
    .toMatchObject([80, 443].map((port) => ({ source: `${port}/tcp`, device: 'Attic' })))
})

test('gives a phone its file as a QR code, a download and a copy, and keeps its name text', async () => {
  await tunnel.addDevice({ name: 'Attic', kind: 'server' })
  const guests = await tunnel.call('subnet.add', { name: 'Guests' })
  await using visit = await signIn(browser, tunnel, '/')
  const { page } = visit
  const dialog = page.getByRole('dialog')
  await click(page, 'Add device')
  await dialog.getByLabel('Name').fill('attic')
  await dialog.getByLabel('Subnet').selectOption({ label: `Guests (${guests})` })
  await click(dialog, 'Add')
  await alertIn(dialog, 'already called')
  await visit.inspect('tunnel-add-device')
  await dialog.getByLabel('Name').fill(MARKUP)
  await finish(page, 'Add')

  await dialog.getByText(`Connect ${MARKUP}`).waitFor()
  const { text } = await download(page)
  const [{ ip }] = await tunnel.call('device.list', { subnet: guests })
  expect(text).toBe(await tunnel.call('device.show-config', { ip }))
  expect(await modulesOn(page)).toEqual(encode(text, { border: 3 }).data)
  await click(dialog, 'Copy')
  await expect.poll(() => page.evaluate('navigator.clipboard.readText()')).toBe(text)
  await visit.inspect('tunnel-qr-code')
  await finish(page, 'Done')

  // Other rights mean another file, which it shows unasked.
  await click(page, `Edit ${MARKUP}`)
  await dialog.getByLabel('Send all of its internet traffic').check()
  await finish(page, 'Save')
  expect(text).not.toContain('0.0.0.0/0')
  expect((await download(page)).text).toContain('0.0.0.0/0')
  await finish(page, 'Done')

  await click(page, `Remove ${MARKUP}`)
  await dialog.getByText(`Remove ${MARKUP}?`).waitFor()
  await finish(page, 'Remove')
  await page.getByRole('region', { name: 'Guests' }).waitFor({ state: 'detached' })
  expect(await tunnel.call('device.list')).toMatchObject([{ name: 'Attic' }])
})

test('adds, labels, switches and removes port forwards, and says who holds a port', async () => {
  await using visit = await signIn(browser, tunnel, '/forwards')
  const { page } = visit
  const dialog = page.getByRole('dialog')
  await page.getByText('There is no server to forward to').waitFor()
  await tunnel.addDevice({ name: 'Attic', kind: 'server' })
  const { ip } = await tunnel.addDevice({ name: 'Shed', kind: 'server' })
  await tunnel.addDevice({ name: 'Phone' })
  // With two servers, the last of the first steps leads back here.
  await page.getByRole('link', { name: 'Devices' }).click()
  await click(page, 'Forward 80 and 443')

  await click(page, 'Add port forward')
  const ports = dialog.getByLabel('Public port or range')
  await ports.fill('5010-5000')
  await click(dialog, 'Add')
  await alertIn(dialog, 'a range such as')
  await ports.fill('5000-5010')
  await dialog.getByRole('radio', { name: 'UDP', exact: true }).check()
  expect(await dialog.getByLabel('To the server').innerText()).not.toContain('Phone')
  await dialog.getByLabel('To the server').selectOption({ label: `Shed (${ip})` })
  await dialog.getByLabel('Port there').fill('6000')
  await visit.inspect('tunnel-add-forward')
  await finish(page, 'Add')
  await click(page, 'Edit 5000–5010 (UDP)')
  await dialog.getByLabel('Label').fill(MARKUP)
  await finish(page, 'Save')
  await page.getByText(`${MARKUP} · To Shed, port 6000–6010`).waitFor()
  const range = page.getByRole('switch', { name: '5000–5010 (UDP)' })
  await range.click()
  await expect.poll(() => range.isChecked()).toBe(false)

  const listen = `require('net').createServer().listen(443)
    require('dgram').createSocket('udp4').bind(5005, () => console.log('bound'))`
  const holder = machine.spawn([process.execPath, '-e', listen])
  await once(holder.stdout, 'data')
  await range.click()
  await alertIn(page.getByRole('listitem'), 'Port 5005/udp is used by')
  expect(await range.isChecked()).toBe(false)
  await click(page, 'Forward 80 and 443 to Attic')
  await alertIn(page.getByRole('region', { name: 'Websites' }), 'Port 443/tcp is used by')
  expect(await tunnel.call('port-forward.list')).toMatchObject([
    { source: '5000/udp', count: 11, targetIp: ip, targetPort: 6000, enabled: false },
  ])
  await visit.inspect('tunnel-forwards-refused')
  holder.kill()
  await once(holder, 'exit')

  await click(page, 'Forward 80 and 443 to Attic')
  await page.getByRole('heading', { name: '443 (TCP)' }).waitFor()
  await click(page, 'Remove 5000–5010 (UDP)')
  await finish(page, 'Remove')
  await range.waitFor({ state: 'detached' })
  expect(Object.keys((await tunnel.state()).portForwards)).toEqual(['80/tcp', '443/tcp'])

  await page.getByRole('link', { name: 'Devices' }).click()
  await click(page, 'Remove Attic')
  await dialog.getByText('Its port forwards go with it: 80 (TCP) and 443 (TCP).').waitFor()
})

test('adds and removes subnets, and chooses who answers their DNS', async () => {
  const { subnet, ip } = await tunnel.addDevice({ name: 'Attic', kind: 'server' })
  await using visit = await signIn(browser, tunnel, '/subnets')
  const { page } = visit
  const dialog = page.getByRole('dialog')
  await click(page, 'Add subnet')
  await dialog.getByLabel('Name').fill(MARKUP)
  await dialog.getByLabel('Network').fill(subnet)
  await click(dialog, 'Add')
  await alertIn(dialog, 'overlaps the subnet “Home”')
  await dialog.getByLabel('Network').fill('10.77.0.1/24')
  await finish(page, 'Add')

  await click(page, `Edit ${MARKUP}`)
  await dialog.getByLabel('Other name servers').check()
  await dialog.getByRole('textbox', { name: 'Name servers' }).fill('198.51.100.1, 198.51.100.2')
  await finish(page, 'Save')
  await click(page, 'Edit Home')
  await dialog.getByLabel('A device of this subnet').check()
  await visit.inspect('tunnel-subnet-dns')
  await finish(page, 'Save')
  await page.getByText('DNS: Attic').waitFor()
  expect(await tunnel.call('subnet.list')).toMatchObject([
    { subnet, dns: { mode: 'device', deviceIp: ip } },
    { subnet: '10.77.0.0/24', dns: { mode: 'custom', servers: ['198.51.100.1', '198.51.100.2'] } },
  ])

  await click(page, `Remove ${MARKUP}`)
  await finish(page, 'Remove')
  await page.getByRole('heading', { name: MARKUP }).waitFor({ state: 'detached' })
  await click(page, 'Remove Home')
  await page.getByText('still has devices. Remove them first: Attic').waitFor()
  expect(await tunnel.call('subnet.list')).toHaveLength(1)

  const clash = [subnet.replace('.0/', '.200/'), 'dev', 'eth0']
  await machine.run(['ip', 'address', 'add', ...clash])
  onTestFinished(async () => void (await machine.run(['ip', 'address', 'delete', ...clash])))
  await alertIn(page.getByRole('main'), `The subnet ${subnet} is off`)
})

test('changes the endpoint and the password, outlasts a crash, and signs out', async () => {
  await using visit = await signIn(browser, tunnel, '/settings')
  const { page } = visit
  await page.getByLabel('Domain or IP address').fill('tunnel.example.com')
  await click(page, 'Save')
  await page.getByText('WireGuard files name tunnel.example.com').waitFor()
  await page.getByLabel('Current password').fill(PASSWORD)
  await page.getByLabel('New password', { exact: true }).fill('battery staple')
  await page.getByLabel('Repeat the new password').fill('battery staple')
  await click(page, 'Change password')
  await page.getByText('The password is changed.').waitFor()

  await page.getByRole('link', { name: 'Devices' }).click()
  visit.expectOutage()
  await tunnel.kill()
  const banner = page.getByText('The connection to the tunnel is lost')
  await banner.waitFor()
  await tunnel.restart()
  await tunnel.addDevice({ name: 'Added meanwhile' })
  await page.getByRole('heading', { name: 'Added meanwhile' }).waitFor()
  expect(await banner.count()).toBe(0)

  await tunnel.kill()
  await click(page, 'Sign out')
  await page.getByRole('heading', { name: 'Waiting for your tunnel' }).waitFor()
  await tunnel.restart()
  await page.getByText('Enter your tunnel’s password.').waitFor()
  await page.getByLabel('Password').fill(PASSWORD)
  await click(page, 'Sign in')
  await alertIn(page, 'croft tunnel reset-password')
  await visit.inspect('tunnel-sign-in')
  await page.getByLabel('Password').fill('battery staple')
  await click(page, 'Sign in')

  // A private key must not stay on screen when the session ends elsewhere.
  await click(page, 'WireGuard file')
  await page.locator('croft-qr-code').waitFor()
  await tunnel.call('auth.reset-password', { newPassword: PASSWORD })
  await page.locator('croft-qr-code').waitFor({ state: 'detached' })
  await page.getByText('Enter your tunnel’s password.').waitFor()
})

test('turns on two-factor sign-in, and names the tunnel in its recovery codes', async () => {
  await using visit = await signIn(browser, tunnel, '/settings')
  const { page } = visit
  await click(page, 'Set up')
  const secret = (await page.locator('croft-enrolment code').innerText()).replaceAll(' ', '')
  await page.getByLabel('Six-digit code').fill(new TOTP({ secret }).generate())
  await page.getByLabel('Your password').fill(PASSWORD)
  await click(page, 'Turn on')
  expect(await download(page)).toEqual({
    name: 'croft-tunnel-recovery-codes.txt',
    text: expect.stringContaining(`Tunnel ${(await tunnel.state()).serverInfo.name}`),
  })
})

test('speaks German on every page, in the tunnel’s errors and after signing out', async () => {
  const { ip } = await tunnel.addDevice({ name: 'Dachboden', kind: 'server' })
  await tunnel.addDevice({ name: 'W'.repeat(64), allTraffic: true })
  await tunnel.call('port-forward.add', { externalPort: 22000, target: ip, label: 'Syncthing' })
  await using visit = await signIn(browser, tunnel, '/settings')
  const { page } = visit
  await page.getByLabel('Deutsch').check()
  await page.getByLabel('Domain oder IP-Adresse').fill('so nicht')
  await click(page, 'Speichern')
  expect(await page.getByRole('alert').innerText()).toMatch(/^Der Endpunkt ist/)
  await visit.inspect('tunnel-de-settings')
  const sections = { devices: 'Geräte', forwards: 'Ports', subnets: 'Subnetze' }
  for (const [section, name] of Object.entries(sections)) {
    await page.getByRole('link', { name }).click()
    await page.locator(`croft-${section}-page li`).first().waitFor()
    await visit.inspect(`tunnel-de-${section}`)
  }
  await click(page, 'Abmelden')
  await page.getByText('Gib das Passwort deines Tunnels ein.').waitFor()
  expect((await tunnel.call('auth.session.list')).sessions).toEqual({})
})
