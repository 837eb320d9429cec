import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { GATEWAY, HOST, Lab, NEIGHBOUR, type Service } from './support/lab.ts'
import { exportedRange, http, range, raw } from './support/packages.ts'

let lab: Lab
let web: Service, other: Service

beforeAll(async () => {
  lab = await Lab.create()
  // As strict as any distribution sets them.
  await lab.setSysctl('conf/all/rp_filter', 1)
  await lab.setSysctl('conf/all/arp_ignore', 2)
  await lab.start()
  web = await lab.service('web')
  other = await lab.service('other')
})
afterAll(() => lab?.[Symbol.asyncDispose]())

describe.each([
  ['tcp', 7000],
  ['udp', 7100],
] as const)('raw %s', (protocol, base) => {
  test('is forwarded from the LAN, the host, other sandboxes and the sandbox itself', async () => {
    await web.peer.listen(base, 'web')
    const { plain } = await web.publish(raw(base, base + 10_000))
    expect(plain).toBe(base + 10_000)

    expect(await lab.lan.peer[protocol](HOST, plain)).toBe(`web ${NEIGHBOUR}`)
    expect(await lab.host.peer[protocol](HOST, plain)).toBe(`web ${HOST}`)
    expect(await lab.host.peer[protocol]('127.0.0.1', plain)).toBe(`web ${GATEWAY}`)
    expect(await other.peer[protocol](GATEWAY, plain)).toBe(`web ${other.address}`)
    expect(await other.peer[protocol](HOST, plain)).toBe(`web ${other.address}`)
    expect(await web.peer[protocol](GATEWAY, plain)).toBe(`web ${GATEWAY}`)
    expect(await other.peer[protocol](web.address, base)).toBe('ECONNREFUSED')
  })

  test.each([0, 20_000])('is forwarded port for port in a range shifted by %i', async (shift) => {
    const first = base + (shift ? 20 : 10)
    await web.effect('bindRange', range(first, first + shift, 3))
    await web.effect('exportRangeServiceInterface', exportedRange(first))
    for (const port of [first, first + 1, first + 2, first + 3]) {
      await web.peer.listen(port, String(port))
      const expected = port < first + 3 ? `${port} ${NEIGHBOUR}` : 'ECONNREFUSED'
      expect(await lab.lan.peer[protocol](HOST, port + shift)).toBe(expected)
    }
  })
})

test('a web port has TLS everywhere, and plain text only within the machine', async () => {
  await web.peer.serveHttp(8000, 'web')
  const { plain, tls } = await web.publish(http(8000))
  expect(await lab.https(lab.lan, `https://${HOST}:${tls}`)).toBe(`web ${NEIGHBOUR}`)
  expect(await lab.https(lab.host, `https://localhost:${tls}`)).toMatch(/^web /)
  expect(await lab.https(lab.host, `https://[::1]:${tls}`)).toBe('web ::1')
  expect(await lab.https(other, `https://${GATEWAY}:${tls}`)).toBe(`web ${other.address}`)

  expect(await lab.host.peer.tcp('127.0.0.1', plain)).toMatch(/^HTTP/)
  expect(await other.peer.tcp(GATEWAY, plain)).toMatch(/^HTTP/)
  expect(await lab.lan.peer.tcp(HOST, plain)).toBe('ECONNREFUSED')

  const rows = await lab.daemon.call('package.addresses', { id: 'web' })
  expect(rows.filter((row: any) => row.interface === 'port-8000')).toEqual([
    { interface: 'port-8000', kind: 'lan', url: `https://${HOST}:${tls}/` },
    { interface: 'port-8000', kind: 'mdns', url: expect.stringContaining(`.local:${tls}/`) },
    { interface: 'port-8000', kind: 'loopback', url: `https://127.0.0.1:${tls}/` },
    { interface: 'port-8000', kind: 'loopback', url: `https://[::1]:${tls}/` },
    { interface: 'port-8000', kind: 'loopback', url: `http://127.0.0.1:${plain}/` },
  ])
})

test('a gate cannot be walked around from the LAN or from an unrelated sandbox', async () => {
  await web.peer.serveHttp(8001, 'gated')
  const binding = http(8001, { auth: { type: 'bearer', tokens: ['sesame'] } })
  const { plain, tls } = await web.publish({ ...binding, secure: { ssl: false } } as any)
  const url = `https://${HOST}:${tls}`
  expect(await lab.https(lab.lan, url)).toBe('401')
  expect(await lab.https(lab.lan, url, { authorization: 'Bearer sesame' })).toMatch(/^gated/)
  expect(await lab.lan.peer.tcp(HOST, plain)).toBe('ECONNREFUSED')
  expect(await other.peer.tcp(GATEWAY, plain)).toBe('ECONNREFUSED')
  expect(await web.peer.tcp(GATEWAY, plain)).toMatch(/^HTTP/)
})

test('a binding without an interface stays within the machine', async () => {
  await web.peer.listen(9050, 'socks')
  await web.effect('bind', raw(9050))
  expect(await other.peer.tcp(GATEWAY, 9050)).toBe(`socks ${other.address}`)
  expect(await lab.lan.peer.tcp(HOST, 9050)).toBe('ECONNREFUSED')
})

test('a cleared binding closes, and gets its port back with the next bind', async () => {
  const service = await lab.service('cleared')
  await service.peer.listen(7200, 'cleared')
  await service.publish(raw(7200))
  await service.effect('clearBindings', { except: [] })
  expect(await lab.lan.peer.tcp(HOST, 7200)).toBe('ECONNREFUSED')
  await service.effect('bind', raw(7200, 7201))
  expect(await lab.lan.peer.tcp(HOST, 7200)).toBe(`cleared ${NEIGHBOUR}`)
})

test('a UDP peer that was sending before the port opened gets through', async () => {
  const same = { fromPort: 4444 }
  await web.peer.listen(7300, 'web')
  expect(await lab.lan.peer.udp(HOST, 7300, same)).toBe('ECONNREFUSED')
  await web.publish(raw(7300))
  expect(await lab.lan.peer.udp(HOST, 7300, same)).toBe(`web ${NEIGHBOUR}`)
})

test.each([
  ['tcp', 7400, '0.0.0.0'],
  ['udp', 7402, '127.0.0.1'],
])('a port that the host uses for %s is not given out', async (protocol, port, address) => {
  await lab.host.peer.listen(port, 'host', [protocol], address)
  expect((await web.publish(raw(port))).plain).toBeGreaterThanOrEqual(49152)
  await expect(web.effect('bindRange', range(port, port - 1, 2))).rejects.toThrow(
    new RegExp(`port ${port} is used by node`),
  )
})

test('a forwarded port that the host takes later is left to it, and reported', async () => {
  await web.peer.listen(7500, 'web')
  await web.publish(raw(7500))
  await lab.host.peer.listen(7500, 'host', ['tcp'])
  await lab.daemon.network('settled')

  const report = expect.stringMatching(/^Port 7500 of web is now used by \w+\./)
  expect(await lab.daemon.call('net.problems')).toEqual([report])
  expect(await lab.daemon.announced()).toEqual([[report, 'web']])
  const rows = await lab.daemon.call('package.addresses', { id: 'web' })
  const troubled = rows.filter((row: any) => row.problem).map((row: any) => row.interface)
  expect(new Set(troubled)).toEqual(new Set(['port-7500']))
  expect(await lab.lan.peer.tcp(HOST, 7500)).toBe(`host ${NEIGHBOUR}`)
  expect(await lab.lan.peer.udp(HOST, 7500)).toBe(`web ${NEIGHBOUR}`)
  expect(await other.peer.tcp(GATEWAY, 7500)).toBe(`web ${other.address}`)
  expect(await other.peer.tcp(HOST, 7500)).toBe('ECONNREFUSED')

  await lab.host.peer.close(7500)
  await lab.daemon.network('settled')
  expect(await lab.daemon.call('net.problems')).toEqual([])
  expect(await lab.lan.peer.tcp(HOST, 7500)).toBe(`web ${NEIGHBOUR}`)
})

test('ports and certificates follow a new address of the host', async () => {
  await web.peer.serveHttp(8002, 'web')
  await web.peer.listen(7600, 'web')
  const { tls } = await web.publish(http(8002))
  await web.publish(raw(7600))
  const added = '192.168.50.11'
  const change = (verb: string) =>
    lab.host.namespace.run(['ip', 'address', verb, `${added}/24`, 'dev', 'eth0'])

  await change('add')
  await expect
    .poll(() => lab.lan.peer.tcp(added, 7600), { timeout: 30_000, interval: 200 })
    .toBe(`web ${NEIGHBOUR}`)
  expect(await lab.https(lab.lan, `https://${added}:${tls}`)).toBe(`web ${NEIGHBOUR}`)

  await change('delete')
  await lab.daemon.network('settled')
  const rows = await lab.daemon.call('package.addresses', { id: 'web' })
  expect(JSON.stringify(rows)).not.toContain(added)
})

test('TLS is offered on a unique local IPv6 address, and nothing on a global one', async () => {
  const add = (address: string) =>
    lab.host.namespace.run(['ip', 'address', 'add', `${address}/64`, 'dev', 'eth0', 'nodad'])
  await add('fd00:50::10')
  await add('2001:db8::10')
  await web.peer.serveHttp(8003, 'web')
  const { tls } = await web.publish(http(8003))
  const answers = [
    await lab.https(lab.host, `https://[fd00:50::10]:${tls}`),
    await lab.https(lab.host, `https://[2001:db8::10]:${tls}`),
  ]
  await lab.host.namespace.run(['ip', '-6', 'address', 'flush', 'dev', 'eth0', 'scope', 'global'])
  await lab.daemon.network('settled')
  expect(answers).toEqual(['web fd00:50::10', 'ECONNREFUSED'])
})
