import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import type { MdnsPeer } from '../../network/support/mdns-peer.ts'
import type { Peer } from '../../network/support/peer.ts'
import { startRemote, type Remote } from '../../network/support/remote.ts'
import { startAvahi } from '../../support/avahi.ts'
import { fixture } from '../../support/fixtures.ts'
import type { Namespace } from '../../support/namespace.ts'
import { until } from '../../support/process.ts'
import type { TestServer } from '../../support/server.ts'
import { LAN_CLIENT, ROUTER, SERVER, WAN, World } from '../../support/world.ts'

const ULA = 'fd00:50::10'
const GLOBAL = '2001:db8:50::10'
const PATIENTLY = { timeout: 30_000, interval: 100 }

let world: World
let server: TestServer
let mdns: Remote<MdnsPeer>
let port: string

const ip = (namespace: Namespace, words: string) => namespace.run(['ip', ...words.split(' ')])
const lanName = async () => (await server.state()).serverInfo.network.mdns.name

beforeAll(async () => {
  world = await World.create({
    async prepare(namespace) {
      for (const one of [ULA, GLOBAL]) await ip(namespace, `address add ${one}/64 dev eth0 nodad`)
    },
  })
  server = world.server
  await world.forward(53)
  await ip(world.client.namespace, 'address add 2001:db8:50::20/64 dev eth0 nodad')
  const program = join(import.meta.dirname, '../../network/support/mdns-peer.ts')
  mdns = startRemote(world.client.namespace, program)
  await mdns.join(LAN_CLIENT)
  await croft('hostname', 'Attic.local')
  await server.sideload(await fixture('addressee'))
  await croft('start', 'addressee')
  port = new URL((await server.call('package.addresses', { id: 'addressee' }))[0].url).port
})
afterAll(() => world?.[Symbol.asyncDispose]())

async function croft(...args: string[]): Promise<string> {
  const { exitCode, stdout, stderr } = await server.croft(...args)
  if (exitCode !== 0) throw new Error(stderr)
  return stdout
}

/** The names that the package knows it has, as the LAN client reads them over verified TLS. */
async function page(name: string, address = name, at = port): Promise<string[]> {
  const route = ['--connect-to', `::${address}:`, '--cacert', server.caFile]
  const { stdout, exitCode } = await world.client.curl('--fail', ...route, `https://${name}:${at}/`)
  return exitCode === 0 ? stdout.split(' ') : []
}

const hears = (record: string) => until(record, async () => (await mdns.news()).includes(record))

test('a LAN client resolves the .local name in each way, and its certificate verifies', async () => {
  await expect.poll(() => mdns.resolve('ATTIC.local'), PATIENTLY).toBe(SERVER)
  await expect.poll(() => mdns.resolve('attic.local', { to: SERVER }), PATIENTLY).toBe(SERVER)
  const overIpv6 = () => mdns.resolve('attic.local', { type: 'AAAA', to: 'ff02::fb%eth0' })
  await expect.poll(overIpv6, PATIENTLY).toBe(ULA)
  await mdns.news()
  await mdns.ask('attic.local')
  await hears(`attic.local 120 ${SERVER}`)

  expect(await page('attic.local', SERVER)).toEqual([SERVER, ULA, 'attic.local'])
  const admin = ['--resolve', `attic.local:443:${SERVER}`, 'https://attic.local/ca.crt']
  expect((await world.client.curl('--cacert', server.caFile, ...admin)).stdout).toContain('BEGIN')
})

test('a sender from another subnet gets no answer', async () => {
  await ip(world.client.namespace, 'address add 192.168.77.20/24 dev eth0')
  await ip(server.namespace, 'route add 192.168.77.0/24 dev eth0')
  const routed = await world.client.curl('--interface', '192.168.77.20', `http://${SERVER}/ca.crt`)
  expect(routed.stdout).toContain('BEGIN')
  expect(await mdns.resolve('attic.local', { from: '192.168.77.20' })).toBe('silence')
  expect(await mdns.resolve('attic.local', { from: '192.168.77.20', to: SERVER })).toBe('silence')
})

test('a global IPv6 address answers only while it is switched on', async () => {
  const url = `https://[${GLOBAL}]:${port}/`
  expect(await croft('address', 'list', 'addressee')).toMatch(/public +off +https:..\[2001:db8/)
  expect(await page(`[${GLOBAL}]`)).toEqual([])
  await croft('address', 'enable', 'addressee', url)
  await expect.poll(() => page(`[${GLOBAL}]`), PATIENTLY).toContain(GLOBAL)
  await croft('address', 'disable', 'addressee', url)
  expect(await page(`[${GLOBAL}]`)).toEqual([])
})

test('a private domain resolves for the LAN and for sandboxes, and never for outsiders', async () => {
  const resolve = (name: string, protocol = 'udp') =>
    world.client.peer.resolve(SERVER, name, protocol)
  const name = 'xn--bro-hoa.home.arpa'
  expect(await resolve(name)).toBe('ECONNREFUSED')
  await croft('domain', 'add', 'addressee', 'https://Büro.home.arpa./', '--private')
  expect([await resolve(name), await resolve(name, 'tcp')]).toEqual([SERVER, SERVER])
  await expect.poll(() => page(name, SERVER, '443'), PATIENTLY).toContain(name)
  expect(await croft('exec', 'addressee', '--', 'nslookup', '-type=a', name)).toContain(SERVER)
  expect(JSON.parse(await croft('domain', 'list', '--json'))).toMatchObject([
    { domain: name, package: 'addressee', access: 'private', gateways: ['eth0'] },
  ])

  await world.dns.set('www.example.com', '203.0.113.80')
  expect(await resolve('www.example.com')).toBe('203.0.113.80')
  const routed = (one: string) =>
    world.client.peer.resolve(SERVER, one, 'udp', { from: '192.168.77.20' })
  expect([await routed(name), await routed('www.example.com')]).toEqual([SERVER, 'SERVFAIL'])
  const fromOutside = world.outsider.peer.resolve(WAN, name, 'udp', { expectSilence: true })
  expect(await fromOutside).toBe('silence')

  await croft('domain', 'remove', 'addressee', name)
  expect(await resolve(name)).toBe('ECONNREFUSED')
})

test('a taken port 53 is reported with its holder, and served once it is free', async () => {
  const program = join(import.meta.dirname, '../../network/support/peer.ts')
  const holder = startRemote<Peer>(server.namespace, program)
  await holder.serveDns('0.0.0.0', '203.0.113.99')
  await croft('domain', 'add', '--server', 'attic.home.arpa', '--private')
  expect(await server.call('net.problems')).toEqual([
    expect.stringMatching(/port 53 of 192.168.50.10 is used by node/),
  ])
  expect(await world.outsider.peer.resolve(WAN, 'attic.home.arpa')).toBe('203.0.113.99')

  await holder.kill()
  await server.call('net.gateway.set-name', { id: 'eth0', name: 'Home' })
  expect(await world.client.peer.resolve(SERVER, 'attic.home.arpa')).toBe(SERVER)
  expect(await server.call('net.problems')).toEqual([])
})

test('shares its name with Avahi through a change of address, which heals by itself', async () => {
  await using avahi = await startAvahi(server.namespace, server.directory, 'attic')
  const servesPlainly = async (address: string) =>
    (await world.client.curl(`http://${address}/ca.crt`)).stdout.includes('BEGIN')
  expect(await servesPlainly(SERVER)).toBe(true)
  await croft('address', 'disable', '--server', `http://${SERVER}`)
  await croft('reload')
  const moved = '192.168.50.11'
  // Until Croft notices, it could still say this one, which Avahi would take for a rival's.
  await ip(server.namespace, `address delete ${ULA}/64 dev eth0`)
  await ip(server.namespace, `address delete ${SERVER}/24 dev eth0`)
  await ip(server.namespace, `address add ${moved}/24 dev eth0`)
  await ip(server.namespace, `route replace default via ${ROUTER}`)

  const healed = async () => {
    await mdns.ask('attic.local')
    return page(moved)
  }
  await expect.poll(healed, PATIENTLY).toEqual([moved, 'attic.local'])
  expect(await page('attic.local', moved)).toContain(moved)
  expect(await servesPlainly(moved)).toBe(false)

  await avahi[Symbol.asyncDispose]()
  await expect.poll(() => mdns.resolve('attic.local'), PATIENTLY).toBe(moved)
  expect(avahi.log()).not.toMatch(/conflict/i)
  expect(await lanName()).toBe('attic.local')
})

test('takes the next name if another machine has its own, keeps it, and says goodbye', async () => {
  await using rival = await startAvahi(world.client.namespace, server.directory, 'cellar')
  await croft('hostname', 'cellar')
  await expect.poll(() => mdns.resolve('cellar-2.local'), PATIENTLY).toBe('192.168.50.11')
  expect(await page('cellar-2.local', '192.168.50.11')).not.toEqual([])
  expect(rival.log()).not.toMatch(/conflict/i)
  await rival[Symbol.asyncDispose]()

  await mdns.news()
  await croft('reload')
  await expect.poll(() => mdns.resolve('cellar-2.local'), PATIENTLY).toBe('192.168.50.11')
  expect(await croft('hostname')).toBe('cellar-2.local\n')
  expect(await mdns.news()).not.toContain('cellar-2.local 0 192.168.50.11')
  await server.shutdown()
  await hears('cellar-2.local 0 192.168.50.11')
})
