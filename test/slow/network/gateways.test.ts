import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { run } from '../../../src/core/run.ts'
import { FIRST, GatewayLab, OPEN, PROVIDER, RESOLVER } from '../../network/support/gateway-lab.ts'
import { SECOND, SECOND_PROVIDER, silently } from '../../network/support/gateway-lab.ts'
import type { TestServer } from '../../support/server.ts'
import { LAN_CLIENT, Machine, OUTSIDER, PUBLIC_MACHINE, ROUTER } from '../../support/world.ts'
import { SERVER, WAN, type World } from '../../support/world.ts'

// One story: each test begins on what the one before it has left.

let lab: GatewayLab, app: GatewayLab['app']
let world: World, server: TestServer, host: Machine

beforeAll(async () => {
  lab = await GatewayLab.create()
  ;({ app, world } = lab)
  server = world.server
  host = new Machine(server.namespace)
  await world.client.peer.listen(9000, 'lan')
  await world.client.peer.serveDns(LAN_CLIENT, OPEN)
})
afterAll(() => lab?.[Symbol.asyncDispose]())

async function croft(...args: string[]): Promise<string> {
  const { exitCode, stdout, stderr } = await server.croft('gateway', ...args)
  expect(exitCode, stderr).toBe(0)
  return stdout
}

test('without a gateway, the uplink sees a service’s packets and queries', async () => {
  for (const [attempt, outcome] of [
    [() => app.tcp(OUTSIDER, 9000), `internet ${WAN}`],
    [() => app.resolve(RESOLVER, 'example.com'), OPEN],
  ] as const) {
    const before = await lab.packetsInTheOpen()
    expect(await attempt()).toBe(outcome)
    expect(await lab.packetsInTheOpen()).toBeGreaterThan(before)
  }
  expect(await app.resolve(LAN_CLIENT, 'example.com')).toBe(OPEN)
})

test('imports a file from Windows, runs none of it, and leaves the main table alone', async () => {
  const routes = await lab.ip('route show')
  const [file, trace] = [join(server.directory, 'vpn.conf'), join(server.directory, 'ran')]
  const text = lab.first.file([...PROVIDER, `PostUp = touch ${trace}`]).replaceAll('\n', '\r\n')
  await writeFile(file, `\uFEFF${text}`, 'utf16le')
  const { stdout, stderr, exitCode } = await server.croft('gateway', 'add', 'First', file)
  expect({ stdout, exitCode }).toEqual({ stdout: 'wg:1\n', exitCode: 0 })
  expect(stderr).toMatch(/never run or applied: PostUp\nFirst is up/)
  expect(existsSync(trace)).toBe(false)
  expect(await lab.ip('route show')).toBe(routes)
  expect(Object.keys((await lab.network()).gateways).sort()).toEqual([
    'eth0',
    'lo',
    'lxcbr0',
    'wg:1',
  ])
  expect(JSON.stringify(await server.state())).not.toContain(/PrivateKey = (\S+)/.exec(text)![1])
})

describe('a service with a gateway, on a host that checks reverse paths strictly', () => {
  beforeAll(() => lab.setReversePathFilter('strict'))

  test('goes out by it alone, and loses the connections that it had', async () => {
    expect(await app.talk('held', OUTSIDER, 9000)).toBe(`internet ${WAN}`)
    await croft('use', 'first', 'app')
    const before = await lab.packetsInTheOpen()
    expect(await server.namespace.run(['conntrack', '--dump', '--src-nat'])).not.toContain(SERVER)
    expect(await app.talk('held', OUTSIDER, 9000)).toBe('ECONNRESET')
    for (const protocol of ['tcp', 'udp'] as const) {
      expect(await app[protocol](OUTSIDER, 9000)).toBe(`internet ${PUBLIC_MACHINE}`)
      expect(await app.resolve(RESOLVER, 'example.com', protocol)).toBe(FIRST)
    }
    expect(await lab.packetsInTheOpen()).toBe(before)
  })

  test('tells the internet of an undeliverable answer by the gateway too', async () => {
    // This answer's hops run out on the server, which quotes it in an ICMP error.
    const rules = `table ip hops {
      chain out { type filter hook output priority 0; udp sport 9000 ip ttl set 2; }
      chain in { type filter hook prerouting priority raw; icmp type time-exceeded counter; }
    }`
    const nft = (script: string) =>
      world.outsider.namespace.run(['nft', '--file', '-'], { input: `${script}\n` })
    await nft(rules)
    const before = await lab.packetsInTheOpen()
    const outcome = await app.udp(OUTSIDER, 9000, silently)
    const listing = await nft('list table ip hops')
    await nft('delete table ip hops')
    expect(outcome).toBe('silence')
    expect(await lab.packetsInTheOpen()).toBe(before)
    expect(listing).toMatch(/counter packets [1-9]/)
  })

  test('keeps local names and the LAN, but not the LAN’s name server', async () => {
    expect(await app.resolve(RESOLVER, 'app.startos')).toBe('10.0.3.2')
    expect(await app.tcp(LAN_CLIENT, 9000)).toBe(`lan ${SERVER}`)
    expect(await world.client.peer.tcp(SERVER, 7000)).toBe(`app ${LAN_CLIENT}`)
    expect(await app.resolve(LAN_CLIENT, 'example.com')).toBe('ECONNREFUSED')
  })

  test('moves large bodies both ways, though no ICMP tells of the MTU', async () => {
    const echo = `require('http').createServer(async (request, response) =>
      response.end(await require('stream/consumers').buffer(request))).listen(9001, () => console.log())`
    await once(world.outsider.namespace.spawn([process.execPath, '-e', echo]).stdout, 'data')
    const input = randomBytes(500_000).toString('hex')
    const curl = ['curl', '-sS', '--noproxy', '*', '-m', '30', '--data-binary', '@-']
    expect(
      (await run([...lab.enterApp, ...curl, `http://${OUTSIDER}:9001`], { input })) === input,
    ).toBe(true)
  })

  test('can switch to a second file with the same address, and is told', async () => {
    await world.dns.set('vpn.example.com', SECOND_PROVIDER)
    const input = lab.second.file(PROVIDER, 'vpn.example.com')
    expect(await server.croftWith({ input }, 'gateway', 'add', 'Second')).toMatchObject({
      exitCode: 0,
    })
    await lab.use('wg:2')
    expect(await app.tcp(OUTSIDER, 9000)).toBe(`internet ${SECOND_PROVIDER}`)
    expect(await app.resolve(RESOLVER, 'example.com')).toBe(SECOND)
    const told = () => readFile(join(server.paths.volumes, 'app/data/main/told'), 'utf8')
    await expect.poll(told, { timeout: 30_000 }).toBe('eth0\nwg:1\nwg:2\n')
    await lab.use('wg:1')
  })

  test('gets local names only once it is cut off from the internet', async () => {
    await server.call('package.set-isolation', { id: 'app', internet: false })
    expect(await app.resolve(RESOLVER, 'example.com')).toBe('SERVFAIL')
    expect(await app.resolve(RESOLVER, 'app.startos')).toBe('10.0.3.2')
    await server.call('package.set-isolation', { id: 'app', internet: true })
  })

  test('answers an outsider by the way that the outsider came', async () => {
    const file = lab.tunnel.file(['Address = 10.59.0.2/24'])
    const config = `# Croft tunnel\n${file.replace('0.0.0.0/0, ::/0', '10.59.0.0/24')}`
    await lab.add('Tunnel', config)
    await server.call('net.gateway.set-wan-ip', { id: 'eth0', wanIp: WAN })
    const { assignedSslPort } = (await server.state()).packageData.app.hosts.main.bindings[8080].net
    await Promise.all([
      lab.tunnel.forward(7000),
      lab.tunnel.forward(assignedSslPort),
      world.forward(7000),
    ])
    await app.serveHttp(8080, 'page')
    for (const [internalPort, hostname, port] of [
      [7000, PUBLIC_MACHINE, 7000],
      [7000, WAN, 7000],
      [8080, PUBLIC_MACHINE, assignedSslPort],
    ]) {
      const binding = { package: 'app', host: 'main', internalPort, address: { hostname, port } }
      await server.call('package.host.binding.set-address-enabled', { ...binding, enabled: true })
    }

    const { peer } = world.outsider
    const before = await lab.packetsInTheOpen()
    expect(await peer.tcp(PUBLIC_MACHINE, 7000)).toBe(`app ${OUTSIDER}`)
    expect(await peer.udp(PUBLIC_MACHINE, 7000)).toBe(`app ${OUTSIDER}`)
    const url = `https://${PUBLIC_MACHINE}:${assignedSslPort}`
    expect(await peer.https(url, await readFile(server.caFile, 'utf8'))).toBe(`page ${OUTSIDER}`)
    expect(await lab.packetsInTheOpen()).toBe(before)
    expect(await peer.tcp(WAN, 7000)).toBe(`app ${OUTSIDER}`)
  })
})

test('no gateway leads to the host’s own ports', async () => {
  await host.peer.listen(2222, 'ssh')
  expect(await world.client.peer.tcp(SERVER, 2222)).toBe(`ssh ${LAN_CLIENT}`)
  for (const address of ['10.2.0.2', '10.59.0.2']) {
    expect(await world.publicMachine.peer.tcp(address, 2222, silently)).toMatch(
      /silence|ECONNREFUSED/,
    )
  }
})

test('names the holder of an address or a port, and what keeps a gateway from going', async () => {
  const add = (...settings: string[]) =>
    server.call('net.tunnel.add', { name: 'More', config: lab.first.file(settings) })
  await expect(add('Address = 192.168.50.77/32')).rejects.toThrow('192.168.50.0/24, which eth0 has')
  await expect(add(...PROVIDER, 'ListenPort = 2222')).rejects.toThrow(/Port 2222 is used by \w/)
  await expect(server.call('net.tunnel.remove', { id: 'wg:1' })).rejects.toThrow('used by: app.')
})

describe('the machine itself', () => {
  test('follows the default only when told to, and a service can opt out', async () => {
    await lab.use(null)
    await croft('use', 'Second')
    expect(await app.tcp(OUTSIDER, 9000)).toBe(`internet ${SECOND_PROVIDER}`)
    expect(await host.peer.talk('earlier', OUTSIDER, 9000)).toBe(`internet ${WAN}`)
    await lab.use('eth0')
    expect(await app.tcp(OUTSIDER, 9000)).toBe(`internet ${WAN}`)
    await lab.use('wg:1')
  })

  test('sends new connections through it, and keeps the LAN and ssh', async () => {
    await lab.ip('address add 2001:db8:1::10/64 dev eth0 nodad')
    await lab.ip('route add default via 2001:db8:1::1')
    await world.router.namespace.run([
      'ip',
      'address',
      'add',
      '2001:db8:1::1/64',
      'dev',
      'lan',
      'nodad',
    ])
    await world.router.namespace.run(['ip', 'address', 'add', '2001:db8:2::1/128', 'dev', 'lo'])
    await world.router.peer.listen(9000, 'six', ['tcp'], '::')
    expect(await host.peer.tcp('2001:db8:2::1', 9000)).toBe('six 2001:db8:1::10')

    await croft('use', 'Second', '--machine')
    const before = await lab.packetsInTheOpen()
    expect(await host.peer.tcp(OUTSIDER, 9000)).toBe(`internet ${SECOND_PROVIDER}`)
    expect(await host.peer.resolve(OUTSIDER, 'example.com')).toBe(OPEN)
    expect(await host.peer.resolve('10.2.0.1', 'example.com')).toBe(SECOND)
    expect(await app.tcp(OUTSIDER, 9000)).toBe(`internet ${PUBLIC_MACHINE}`)
    expect(await lab.packetsInTheOpen()).toBe(before)

    expect(await host.peer.tcp('2001:db8:2::1', 9000)).toBe('ECONNREFUSED')
    expect(await host.peer.tcp('2001:db8:1::1', 9000)).toBe('six 2001:db8:1::10')
    expect(await host.peer.tcp(ROUTER, 9000)).toBe(`six ::ffff:${SERVER}`)
    expect(await host.peer.talk('earlier', OUTSIDER, 9000)).toBe(`internet ${WAN}`)
    await world.forward(2222)
    expect(await world.outsider.peer.tcp(WAN, 2222)).toBe(`ssh ${OUTSIDER}`)
  })

  test('does not close a connection in the open that the firewall has forgotten', async () => {
    const { peer } = new Machine(server.namespace)
    expect(await peer.talk('late', OUTSIDER, 9000)).toBe(`internet ${SECOND_PROVIDER}`)
    // As happens a minute after the other end has closed.
    await server.namespace.run(['conntrack', '--delete', '--proto', 'tcp', '--src-nat'])
    const before = await lab.packetsInTheOpen()
    await peer.kill()
    expect(await host.peer.tcp(OUTSIDER, 9000)).toBe(`internet ${SECOND_PROVIDER}`)
    expect(await lab.packetsInTheOpen()).toBe(before)
  })

  test('can look up its tunnel’s endpoint while that is gone, and nothing else', async () => {
    await using _gone = await lab.second.vanish()
    const before = await lab.packetsInTheOpen()
    expect(await host.peer.tcp(OUTSIDER, 9000, silently)).toBe('silence')
    expect(await host.peer.resolve(OUTSIDER, 'vpn.example.org', 'udp', silently)).toBe('silence')
    expect(await lab.packetsInTheOpen()).toBe(before)
    expect(await host.peer.resolve(OUTSIDER, 'vpn.example.com')).toBe(SECOND_PROVIDER)
    await croft('reset')
    expect(await host.peer.tcp(OUTSIDER, 9000)).toBe(`internet ${WAN}`)
  })
})

test('the owner hears of a gateway that is down', async () => {
  const input = lab.second.file(PROVIDER, 'nowhere.example.com')
  const { exitCode, stderr } = await server.croftWith({ input }, 'gateway', 'update', 'wg:2')
  expect([exitCode, stderr]).toEqual([1, expect.stringContaining('No address was found')])
  await expect
    .poll(async () => JSON.stringify(await server.call('notification.list')), { timeout: 30_000 })
    .toContain('The gateway Second is down')
  expect(JSON.parse(await croft('list', '--json'))).toMatchObject([
    { id: 'eth0', status: 'up', wanIp: WAN },
    { id: 'wg:1', name: 'First', type: 'outbound-only', wanIp: null, services: ['app'] },
    { id: 'wg:2', status: 'down' },
    { id: 'wg:3', type: 'inbound-outbound', wanIp: PUBLIC_MACHINE },
  ])
  await croft('remove', 'second')
  expect(await server.call('net.problems')).toEqual([])
  expect(await lab.ip('link show')).not.toContain(lab.linkOf(2))
})
