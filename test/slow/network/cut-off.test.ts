import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest'
import { GATEWAY, HOST, INTERNET, Lab, NEIGHBOUR, type Service } from '../../network/support/lab.ts'
import { http, raw } from '../../network/support/packages.ts'

const REFUSED = 'ECONNREFUSED'
/** On the host's own link, although it is public. */
const ON_LINK = '203.0.113.20'

let lab: Lab
let app: Service, db: Service, proxy: Service

beforeAll(async () => {
  lab = await Lab.create()
  // The kernel would otherwise send only one refusal of a datagram a second.
  await lab.setSysctl('icmp_ratelimit', 0)
  await lab.host.namespace.run(['ip', 'address', 'add', '203.0.113.5/24', 'dev', 'eth0'])
  await lab.lan.namespace.run(['ip', 'address', 'add', `${ON_LINK}/24`, 'dev', 'eth0'])
  await lab.start()
  db = await lab.service('db')
  proxy = await lab.service('proxy')
  app = await lab.service('app', { dependencies: { db: { optional: false } } })
  for (const service of [db, proxy, app]) {
    await service.peer.listen(5000, service.id)
    await service.peer.listen(7000 + service.slot, service.id)
    await service.publish(raw(7000 + service.slot))
    await service.peer.serveHttp(8000, service.id)
    await service.publish(http(8000, { preferredExternalPort: 8100 + service.slot }))
  }
  for (const [label, address] of Object.entries({ INTERNET, NEIGHBOUR, ON_LINK })) {
    await lab.lan.peer.listen(9000, label, ['tcp', 'udp'], address)
  }
  await lab.lan.peer.serveDns(NEIGHBOUR, '203.0.113.99')
  await lab.host.peer.serveDns('127.0.0.53', '203.0.113.99')
})
afterEach(() => isolate({ lan: true, internet: true }))
afterAll(() => lab?.[Symbol.asyncDispose]())

const isolate = (reach: object) => lab.daemon.call('package.set-isolation', { id: 'app', ...reach })
const allow = (from: string, to: string, allowed = true) =>
  lab.daemon.call('package.set-access', { from, to, allowed })

test.each([
  [{}, ['INTERNET', 'NEIGHBOUR', 'ON_LINK']],
  [{ lan: false }, ['INTERNET', REFUSED, REFUSED]],
  [{ internet: false }, [REFUSED, 'NEIGHBOUR', REFUSED]],
  [{ lan: false, internet: false }, [REFUSED, REFUSED, REFUSED]],
])('with %o, a service reaches %o', async (reach, expected) => {
  await isolate(reach)
  for (const protocol of ['tcp', 'udp'] as const) {
    const answers = [INTERNET, NEIGHBOUR, ON_LINK].map((to) => app.peer[protocol](to, 9000))
    expect((await Promise.all(answers)).map((answer) => answer.split(' ')[0])).toEqual(expected)
  }
  expect(await db.peer.tcp(INTERNET, 9000)).toBe(`INTERNET ${HOST}`)
  expect(await db.peer.tcp(NEIGHBOUR, 9000)).toBe(`NEIGHBOUR ${HOST}`)
})

describe.each([
  ['lan', NEIGHBOUR],
  ['internet', INTERNET],
])('a service that is cut off from the %s', (network, there) => {
  const cutOff = () => isolate({ [network]: false })

  test('loses its open connections, and hears no more on them', async () => {
    await app.peer.hold('speaking', there, 9000)
    await app.peer.hold('listening', there, 9000)
    const before = await app.peer.received('listening')
    expect(before).toBeGreaterThan(0)
    await cutOff()
    expect(await app.peer.talk('speaking', there, 9000)).toBe('ECONNRESET')
    await expect.poll(() => lab.lan.peer.announce(), { timeout: 20_000 }).toBe(0)
    expect(await app.peer.received('listening')).toBe(before)
  })

  test('reaches no published port but its own and those of its peers', async () => {
    const ports = ({ slot }: Service) =>
      Promise.all(
        [GATEWAY, HOST].flatMap((at) =>
          [7000, 8100].map((port) => app.peer.knock(at, port + slot)),
        ),
      )
    const [open, shut] = [Array(4).fill('open'), Array(4).fill(REFUSED)]
    expect(await ports(proxy)).toEqual(open)
    expect(await app.peer.knock(GATEWAY, 443)).toBe('open')

    await cutOff()
    expect([await ports(proxy), await ports(db), await ports(app)]).toEqual([shut, open, open])
    expect(await app.peer.knock(GATEWAY, 443)).toBe(REFUSED)
    expect(await lab.daemon.call('package.isolation', { id: 'app' })).toMatchObject({
      [network]: false,
      publishedPorts: false,
    })

    await allow('app', 'proxy')
    expect(await ports(proxy)).toEqual(open)
    await allow('app', 'proxy', false)
  })

  test('still answers what comes in', async () => {
    await cutOff()
    expect(await lab.lan.peer.tcp(HOST, 7000 + app.slot)).toBe(`app ${NEIGHBOUR}`)
    expect(await lab.lan.peer.udp(HOST, 7000 + app.slot)).toBe(`app ${NEIGHBOUR}`)
    expect(await lab.https(lab.lan, `https://${HOST}:${8100 + app.slot}/`)).toBe(`app ${NEIGHBOUR}`)
    expect(await proxy.peer.tcp(GATEWAY, 7000 + app.slot)).toBe(`app ${proxy.address}`)
  })
})

test.each(['udp', 'tcp'])('without the internet, no name leaves over %s', async (protocol) => {
  const resolve = (server: string, name: string) => app.peer.resolve(server, name, protocol)
  await isolate({ lan: false })
  expect(await resolve(GATEWAY, 'example.test')).toBe('203.0.113.99')
  await isolate({ lan: true })
  expect(await resolve(NEIGHBOUR, 'example.test')).toBe('203.0.113.99')

  await isolate({ internet: false })
  expect(await resolve(NEIGHBOUR, 'example.test')).toBe(REFUSED)
  expect(await resolve(GATEWAY, 'example.test')).toMatch(/^(REFUSED|SERVFAIL)$/)
  expect(await resolve(GATEWAY, 'db.startos')).toBe(db.address)
  expect(await db.peer.resolve(GATEWAY, 'example.test', protocol)).toBe('203.0.113.99')
})

test('an allowed pair is open in one direction, until that is taken back', async () => {
  expect(await proxy.peer.tcp(db.address, 5000)).toBe(REFUSED)
  await allow('proxy', 'db')
  expect(await proxy.peer.hold('pair', db.address, 5000)).toBe(`db ${proxy.address}`)
  expect(await proxy.peer.udp(db.address, 5000)).toBe(`db ${proxy.address}`)
  expect(await db.peer.tcp(proxy.address, 5000)).toBe(REFUSED)

  await allow('proxy', 'db', false)
  expect(await proxy.peer.talk('pair', db.address, 5000)).toBe('ECONNRESET')
})

test('a later package of the same id inherits nothing', async () => {
  const first = await lab.service('guest')
  await first.peer.listen(5000, 'first')
  await allow('app', 'guest')
  expect(await app.peer.tcp(first.address, 5000)).toBe(`first ${app.address}`)

  await lab.daemon.network('forget', 'guest')
  const later = await lab.service('guest')
  await later.peer.listen(5000, 'later')
  expect(await lab.host.peer.tcp(later.address, 5000)).toBe(`later ${GATEWAY}`)
  expect(await app.peer.tcp(later.address, 5000)).toBe(REFUSED)
})
