import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import {
  HOST,
  INTERNET,
  Lab,
  NEIGHBOUR,
  type Machine,
  type Service,
} from '../../network/support/lab.ts'
import { exportedRange, http, range, raw } from '../../network/support/packages.ts'

const GLOBAL = '2001:db8:50::10'
const UNIQUE_LOCAL = 'fd50::10'
const OUTSIDER_V6 = '2001:db8:50::1'
/** The host on eth1, a second network at home, and on eth2, which is on the internet. */
const SECOND = '192.168.60.10'
const PUBLIC = '203.0.113.5'
const REFUSED = 'ECONNREFUSED'
const PLAIN = 7000
const STREAM = 7443
const RANGE = 16000

let lab: Lab
let app: Service
let second: Machine, outside: Machine
let ca: string

beforeAll(async () => {
  lab = await Lab.create()
  // The kernel would otherwise send only one refusal of a datagram a second.
  await lab.setSysctl('icmp_ratelimit', 0)
  ;[second, outside] = [await lab.machine(), await lab.machine()]
  const [host, lan] = [lab.host.namespace, lab.lan.namespace]
  for (const [name, machine, address, peerAddress] of [
    ['eth1', second, SECOND, '192.168.60.1'],
    ['eth2', outside, PUBLIC, '203.0.113.20'],
  ] as const) {
    const ends = { address: `${address}/24`, peerAddress: `${peerAddress}/24` }
    await host.link(machine.namespace, { name, ...ends })
    await machine.namespace.run(['ip', 'route', 'add', 'default', 'via', address])
  }
  for (const [namespace, address] of [
    [host, GLOBAL],
    [host, UNIQUE_LOCAL],
    [lan, OUTSIDER_V6],
    [lan, 'fd50::1'],
  ] as const) {
    await namespace.run(['ip', 'address', 'add', `${address}/64`, 'dev', 'eth0', 'nodad'])
  }
  await lab.start()
  ca = await lab.daemon.network('rootCaPem')
  app = await lab.service('app')
  await app.publish(raw(PLAIN))
  await app.publish(http(8000, { preferredExternalPort: STREAM, addXForwardedHeaders: false }))
  await app.effect('bindRange', range(6000, RANGE, 300))
  await app.effect('exportRangeServiceInterface', exportedRange(6000))
  for (const port of [PLAIN, 8000, 6000, 6299]) await app.peer.listen(port, `app:${port}`)
})
afterAll(() => lab?.[Symbol.asyncDispose]())

/** Switches an address until the end of the scope. */
async function switched(hostname: string, port: number, enabled: boolean) {
  const isAdmin = port === 80 || port === 443
  const internalPort = { [STREAM]: 8000, [RANGE]: 6000, 443: 80 }[port] ?? port
  const state = (await lab.daemon.state()).public
  const host = isAdmin ? state.serverInfo.network.host : state.packageData.app!.hosts.main!
  const binding = (port === RANGE ? host.bindingRanges : host.bindings)[internalPort]!
  const address = binding.addresses.available.find(
    (one) => one.hostname === hostname && one.port === port,
  )
  const verb = port === RANGE ? 'set-range-address-enabled' : 'set-address-enabled'
  const [owner, ref] = isAdmin ? ['server', {}] : ['package', { package: 'app', host: 'main' }]
  const set = (enabled: boolean) =>
    lab.daemon.call(`${owner}.host.binding.${verb}`, { ...ref, internalPort, address, enabled })
  await set(enabled)
  return { [Symbol.asyncDispose]: () => set(!enabled) }
}

const listens = async (address: string, port: number) =>
  (await lab.host.namespace.run(['ss', '-Hltn'])).includes(`${address}:${port} `)

describe.each([
  ['a plain port', 'tcp', PLAIN, PLAIN, PLAIN],
  ['a plain port', 'udp', PLAIN, PLAIN, PLAIN],
  ['the first port of a range', 'udp', RANGE, RANGE, 6000],
  ['the last port of a range', 'tcp', RANGE, RANGE + 299, 6299],
] as const)('%s, over %s,', (_, protocol, first, port, inside) => {
  test('answers on a private address to private clients, until that is switched off', async () => {
    expect(await lab.lan.peer[protocol](HOST, port)).toBe(`app:${inside} ${NEIGHBOUR}`)
    expect(await lab.lan.peer[protocol](HOST, port, { from: INTERNET })).toBe(REFUSED)
    await using _off = await switched(HOST, first, false)
    expect(await lab.lan.peer[protocol](HOST, port)).toBe(REFUSED)
    expect(await second.peer[protocol](SECOND, port)).toBe(`app:${inside} 192.168.60.1`)
  })

  test('answers on a public address once that is switched on', async () => {
    expect(await outside.peer[protocol](PUBLIC, port)).toBe(REFUSED)
    await using _on = await switched(PUBLIC, first, true)
    expect(await outside.peer[protocol](PUBLIC, port)).toBe(`app:${inside} 203.0.113.20`)
  })
})

describe('a port of the edge', () => {
  test.each([
    [HOST, NEIGHBOUR, INTERNET],
    [UNIQUE_LOCAL, 'fd50::1', OUTSIDER_V6],
  ])('on %s takes no connection from a public address', async (address, insider, outsider) => {
    for (const port of [STREAM, 443, 80]) {
      expect(await lab.lan.peer.knock(address, port, { from: insider })).toBe('open')
      expect(await lab.lan.peer.knock(address, port, { from: outsider })).toBe(REFUSED)
    }
  })

  test('is shut on a global IPv6 address, but for the time that it is switched on', async () => {
    expect(await lab.lan.peer.knock(GLOBAL, STREAM)).toBe(REFUSED)
    {
      await using _on = await switched(GLOBAL, STREAM, true)
      expect(await lab.lan.peer.hold('v6', GLOBAL, STREAM, { ca })).toMatch(/^app:8000 /)
      expect(await lab.lan.peer.knock(GLOBAL, 443)).toBe(REFUSED)
    }
    expect(await lab.lan.peer.talk('v6', GLOBAL, STREAM)).toBe('ECONNRESET')
  })

  test('is shut even if HAProxy cannot be told to stop listening', async () => {
    const configs = join(lab.paths.run, 'edge/configs')
    await using undo = new AsyncDisposableStack()
    expect(await lab.lan.peer.knock(HOST, STREAM)).toBe('open')
    await lab.host.namespace.run(['mount', '--bind', '--read-only', configs, configs])
    undo.use(await switched(HOST, STREAM, false))
    undo.defer(async () => void (await lab.host.namespace.run(['umount', configs])))

    expect(await listens(HOST, STREAM)).toBe(true)
    expect(await lab.lan.peer.knock(HOST, STREAM)).toBe(REFUSED)
  })

  test('is left to another program on an address where it is switched off', async () => {
    await using _off = await switched(HOST, STREAM, false)
    await expect.poll(() => listens(HOST, STREAM)).toBe(false)
    await lab.host.peer.listen(STREAM, 'host', ['tcp'], HOST)
    expect(await lab.lan.peer.tcp(HOST, STREAM, { from: INTERNET })).toBe(`host ${INTERNET}`)
    await lab.host.peer.close(STREAM)
  })
})

describe.each([
  ['a plain port', PLAIN],
  ['a port of the edge', STREAM],
])('switching off %s', (_, port) => {
  const hold = (machine: Machine, name: string, address: string) =>
    machine.peer.hold(name, address, port, port === STREAM ? { ca } : {})

  test('ends the connections to that address, and no others', async () => {
    expect(await hold(lab.lan, 'gone', HOST)).toMatch(/^app:/)
    expect(await hold(second, 'kept', SECOND)).toMatch(/^app:/)
    await using _off = await switched(HOST, port, false)
    expect(await lab.lan.peer.talk('gone', HOST, port)).toBe('ECONNRESET')
    expect(await second.peer.talk('kept', SECOND, port)).toMatch(/^app:/)
  })

  test('ends a connection on which only the service speaks, before it has said more', async () => {
    await app.peer.hangUp()
    expect(await hold(lab.lan, 'quiet', HOST)).toMatch(/^app:/)
    const before = await lab.lan.peer.received('quiet')

    await using _off = await switched(HOST, port, false)
    await expect.poll(() => app.peer.announce(), { timeout: 20_000 }).toBe(0)
    expect(await lab.lan.peer.received('quiet')).toBe(before)
  })

  test('keeps that network from the address of another, which it otherwise reaches', async () => {
    expect(await second.peer.knock(HOST, port)).toBe('open')
    await using _off = await switched(SECOND, port, false)
    expect(await second.peer.knock(HOST, port)).toBe(REFUSED)
    expect(await lab.lan.peer.knock(HOST, port)).toBe('open')
  })

  test('for one gateway keeps outsiders there from the public address of another', async () => {
    await using _on = await switched(PUBLIC, port, true)
    await lab.lan.namespace.run(['ip', 'route', 'replace', PUBLIC, 'via', HOST])
    expect(await lab.lan.peer.knock(PUBLIC, port, { from: NEIGHBOUR })).toBe('open')
    expect(await lab.lan.peer.knock(PUBLIC, port, { from: INTERNET })).toBe(REFUSED)
  })
})

test('a public domain opens the admin ports to outsiders, on its gateway alone', async () => {
  const domain = { package: 'app', host: 'main', fqdn: 'app.example.com' }
  await app.publish(http(8080))
  const knock = (port: number) => lab.lan.peer.knock(HOST, port, { from: INTERNET })
  const add = { ...domain, gateway: 'eth0', internalPort: 8080, acme: null }
  await lab.daemon.call('package.host.address.domain.public.add', add)
  expect([await knock(80), await knock(443), await knock(PLAIN)]).toEqual(['open', 'open', REFUSED])
  expect(await outside.peer.knock(HOST, 80)).toBe(REFUSED)

  await lab.daemon.call('package.host.address.domain.public.remove', domain)
  expect([await knock(80), await knock(443)]).toEqual([REFUSED, REFUSED])
})

test('a new daemon keeps a connection shut that an old worker still has', async () => {
  expect(await lab.lan.peer.hold('old', HOST, STREAM, { ca })).toMatch(/^app:/)
  await using _off = await switched(HOST, STREAM, false)
  await lab.start()
  expect(await lab.lan.peer.talk('old', HOST, STREAM)).toBe('ECONNRESET')
})
