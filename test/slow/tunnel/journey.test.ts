import { mkdir, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { fixture } from '../../support/fixtures.ts'
import { startPebble, type Pebble } from '../../support/pebble.ts'
import type { Outcome } from '../../support/process.ts'
import { TestTunnel } from '../../support/tunnel.ts'
import { OUTSIDER, SERVER, World, type Machine } from '../../support/world.ts'
import { connect } from './devices.ts'

// The manual's way from a server behind NAT to a public domain, by its commands.

const TUNNEL = '203.0.113.30'
const DOMAIN = 'web.example.com'
const HELLO = 'Hello from web 1.0.0\n'
const SOON = { timeout: 60_000 }

const stack = new AsyncDisposableStack()
let world: World
let tunnel: TestTunnel
let pebble: Pebble
/** The server's address in the tunnel's subnet, and the service's own TLS port. */
let home: string
let port: string

async function ok(running: Promise<Outcome>): Promise<string> {
  const { stdout, stderr, exitCode } = await running
  expect(exitCode, stdout + stderr).toBe(0)
  return stdout
}

const croft = (...args: string[]) => ok(world.server.croft(...args))
const visit = (path = '/') =>
  world.outsider.curl('--max-time', '3', '--cacert', pebble.rootFile, `https://${DOMAIN}${path}`)
const page = async () => (await visit()).stdout

/** The status that a client gets which takes any certificate, or 000 for no answer. */
async function statusOf(client: Machine, ...args: string[]): Promise<string> {
  const report = ['--output', '/dev/null', '--write-out', '%{http_code}']
  return (await client.curl('--insecure', '--max-time', '2', ...report, ...args)).stdout
}

beforeAll(async () => {
  world = stack.use(await World.create())
  const { server } = world
  tunnel = stack.use(await TestTunnel.start((await world.machine('wan', TUNNEL)).namespace))
  pebble = await startPebble(world)
  await server.sideload(await fixture('web'))
  const scripts = join(server.paths.data, 'volumes/web/data/main/cgi-bin')
  await mkdir(scripts)
  await writeFile(join(scripts, 'who'), '#!/bin/sh\necho; echo $HTTP_X_FORWARDED_FOR\n', {
    mode: 0o755,
  })
  await croft('start', 'web')

  const file = join(server.directory, 'home.conf')
  await writeFile(file, await ok(tunnel.croft('device', 'add', 'home', '--server')))
  await croft('gateway', 'add', 'Tunnel', file)
  const rows = await server.call('package.addresses', { id: 'web' })
  ;({ hostname: home, port } = new URL(rows.find(({ kind }) => kind === 'tunnel').url))
})
afterAll(() => stack.disposeAsync())

test('the check names the record and the forwards that are missing', async () => {
  await croft('acme', 'add', pebble.directoryUrl, '--provider-ca', pebble.directoryCaFile)
  await croft('domain', 'add', 'web', DOMAIN, '--gateway', 'Tunnel', '--acme', pebble.directoryUrl)
  const faults = async () => {
    const { findings } = await world.server.call('net.domain.check', { fqdn: DOMAIN })
    return findings.filter(({ ok }) => ok === false)
  }
  expect(await faults()).toContainEqual(
    expect.objectContaining({ record: { type: 'A', name: DOMAIN, value: TUNNEL } }),
  )

  await world.dns.set(DOMAIN, TUNNEL)
  const missing = (await faults()).map(({ forward }) => forward.externalPort)
  expect(missing.toSorted()).toEqual([443, 80])
  expect((await faults())[0].text).toContain('Tunnel')

  for (const ports of ['443/tcp', '80/tcp']) await ok(tunnel.croft('forward', 'add', ports, 'home'))
  await expect.poll(faults, SOON).toEqual([])
  await croft('domain', 'check', DOMAIN)
})

test('an outsider reaches the service with a public certificate, under their own address', async () => {
  await world.server.call('net.acme.order', { fqdn: DOMAIN })
  expect((await visit('/cgi-bin/who')).stdout.trim()).toBe(OUTSIDER)
  const plain = await world.outsider.curl('--write-out', '%{redirect_url}', `http://${DOMAIN}/a`)
  expect(plain.stdout).toBe(`https://${DOMAIN}/a`)

  const large = 'Larger than any packet. '.repeat(50_000)
  await writeFile(join(world.server.paths.data, 'volumes/web/data/main/large'), large)
  expect((await visit('/large')).stdout === large).toBe(true)
})

test('the forwards open nothing else, whatever name the outsider gives', async () => {
  await croft('domain', 'add', 'web', 'web.home.arpa', '--private', '--gateway', 'Tunnel')
  const { name: local } = (await world.server.state()).serverInfo.network.mdns
  expect(await statusOf(world.client, `https://${SERVER}/ca.crt`)).toBe('200')

  for (const name of [TUNNEL, home, SERVER, local, 'localhost', 'web.home.arpa', 'x.example']) {
    for (const scheme of ['https', 'http']) {
      const through = ['--connect-to', `::${TUNNEL}:`, `${scheme}://${name}/ca.crt`]
      expect(await statusOf(world.outsider, ...through), through[2]).toMatch(/^(000|4\d\d)$/)
    }
    const disguised = ['--header', `Host: ${name}`, `https://${DOMAIN}/ca.crt`]
    expect(await statusOf(world.outsider, ...disguised), name).toMatch(/^(000|4\d\d)$/)
  }
})

test('a forwarded port stays shut until its public address is switched on', async () => {
  const url = `https://${TUNNEL}:${port}/`
  await ok(tunnel.croft('forward', 'add', `${port}/tcp`, 'home'))
  expect(await statusOf(world.outsider, url)).toBe('000')
  await croft('address', 'enable', 'web', url)
  expect((await world.outsider.curl('--cacert', world.server.caFile, url)).stdout).toBe(HELLO)
  await croft('address', 'disable', 'web', url)
  expect(await statusOf(world.outsider, url)).toBe('000')
})

test('a domain that is switched off no longer answers', async () => {
  await croft('address', 'disable', 'web', DOMAIN)
  expect(await statusOf(world.outsider, `https://${DOMAIN}/`)).toBe('000')
  await croft('address', 'enable', 'web', DOMAIN)
  await expect.poll(page, SOON).toBe(HELLO)
})

test('a phone gets home, by address and by a private name', async () => {
  const phone = await world.machine('wan', '203.0.113.40')
  await connect(phone, await ok(tunnel.croft('device', 'add', 'phone')))
  const fetch = async (...args: string[]) =>
    (await phone.curl('--cacert', world.server.caFile, ...args)).stdout
  expect(await fetch(`https://${home}:${port}/`)).toBe(HELLO)
  expect(await fetch(`https://${home}/ca.crt`)).toContain('BEGIN CERTIFICATE')

  await ok(tunnel.croft('subnet', 'set-dns', 'Home', '--device', 'home'))
  const nameServer = home.replace(/\d+$/, '1')
  await expect.poll(() => phone.peer.resolve(nameServer, 'web.home.arpa'), SOON).toBe(home)
  expect(await phone.peer.resolve(nameServer, DOMAIN), 'the rest of the web').toBe(TUNNEL)
  expect(await fetch('--connect-to', `::${home}:`, 'https://web.home.arpa/')).toBe(HELLO)

  await croft('address', 'disable', 'web', home)
  expect(await statusOf(phone, `https://${home}:${port}/`)).toBe('000')
})

test('the domain answers while both daemons are dead, and after a restart of the server', async () => {
  await Promise.all([tunnel.kill(), world.server.kill()])
  expect(await page()).toBe(HELLO)
  await Promise.all([tunnel.restart(), world.server.restart()])
  expect(await page()).toBe(HELLO)

  await world.server.shutdown()
  expect(await world.server.leftovers()).toEqual([])
  await world.server.restart()
  await expect.poll(page, SOON).toBe(HELLO)
})
