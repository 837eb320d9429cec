import { spawn } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { run, type Command } from '../../../src/core/run.ts'
import { exported, http, raw } from '../../network/support/packages.ts'
import type { Peer } from '../../network/support/peer.ts'
import { startRemote, type Remote } from '../../network/support/remote.ts'
import { Vpn } from '../../network/support/vpn.ts'
import { inlinePackage } from '../../support/fixtures.ts'
import { sandboxProcesses } from '../../support/leftovers.ts'
import { Namespace } from '../../support/namespace.ts'
import { until } from '../../support/process.ts'
import type { TestServer } from '../../support/server.ts'
import { LAN_CLIENT, Machine, OUTSIDER, PUBLIC_MACHINE, ROUTER } from '../../support/world.ts'
import { SERVER, WAN, World } from '../../support/world.ts'

// One story: each test begins on what the one before it has left.

const RESOLVER = '10.0.3.1'
const SECOND_PROVIDER = '203.0.113.11'
/** What `example.com` is to the machine's name server, and to each provider's. */
const [OPEN, FIRST, SECOND] = ['198.51.100.1', '198.51.100.2', '198.51.100.3']
const PROVIDER = ['Address = 10.2.0.2/32', 'DNS = 10.2.0.1']
const silently = { expectSilence: true }

/** It notes each outbound gateway that it is told of, and sends a datagram as soon as it runs. */
const APP = `exports.init = async ({ effects }) => {
  const early = require('dgram').createSocket('udp4')
  early.send('first', 9000, '${OUTSIDER}', () => early.close())
  const note = async () => require('fs').appendFileSync('/media/startos/volumes/main/told',
    (await effects.getOutboundGateway({ callback: note })) + '\\n')
  await note()
  for (const binding of ${JSON.stringify([raw(7000), http(8080)])}) await effects.bind(binding)
  for (const face of ${JSON.stringify([exported(7000), exported(8080)])})
    await effects.exportServiceInterface(face)
}`

let world: World, server: TestServer, host: Machine
let first: Vpn, second: Vpn, tunnel: Vpn
let app: Remote<Peer>, enterApp: Command
const parts = new AsyncDisposableStack()

beforeAll(async () => {
  world = parts.use(await World.create())
  server = world.server
  host = new Machine(server.namespace)
  const { publicMachine, outsider, client, router } = world
  const other = await world.machine('wan', SECOND_PROVIDER)
  const start = async ({ namespace }: Machine, host: string, port: number, network: string) =>
    parts.use(await Vpn.start(namespace, { host, port, network }))
  first = await start(publicMachine, PUBLIC_MACHINE, 51820, '10.2.0')
  second = await start(other, SECOND_PROVIDER, 51820, '10.2.0')
  tunnel = await start(publicMachine, PUBLIC_MACHINE, 51821, '10.59.0')
  await Promise.all([
    world.dns.set('example.com', OPEN),
    publicMachine.peer.serveDns('10.2.0.1', FIRST),
    other.peer.serveDns('10.2.0.1', SECOND),
    outsider.peer.listen(9000, 'internet'),
    client.peer.listen(9000, 'lan'),
    client.peer.serveDns(LAN_CLIENT, OPEN),
    server.sideload(await inlinePackage({ id: 'app', code: APP })),
  ])
  await enter()
  const input = `table inet watch { chain uplink {
    type filter hook prerouting priority raw
    iifname "lan" udp dport { 51820, 51821 } accept
    # The answer to a peer that still calls a link which is gone.
    ip daddr { ${PUBLIC_MACHINE}, ${SECOND_PROVIDER} } icmp type destination-unreachable accept
    iifname "lan" ip daddr != { 192.168.50.0/24, 224.0.0.0/4 } counter
  }; }`
  await router.namespace.run(['nft', '--file', '-'], { input })
})
afterAll(() => parts.disposeAsync())

/** Puts a client and a server into the network namespace of the package's sandbox. */
async function enter(): Promise<void> {
  await app?.kill()
  enterApp = ['nsenter', `--target=${sandboxProcesses(server.paths)[0]}`, '--net']
  const inside = {
    spawn: (command: Command) => spawn('nsenter', [...enterApp.slice(1), ...command]),
  }
  app = startRemote(inside as Namespace, join(import.meta.dirname, '../../network/support/peer.ts'))
  parts.defer(app.kill)
  await app.listen(7000, 'app')
}

/** How many packets have left the home outside a tunnel. */
async function packetsInTheOpen(): Promise<number> {
  const listing = await world.router.namespace.run(['nft', 'list', 'table', 'inet', 'watch'])
  return Number(/packets (\d+)/.exec(listing)![1])
}

/** Tries each way out, and expects that none works and that the uplink sees nothing of it. */
async function expectNoWayOut(): Promise<void> {
  const before = await packetsInTheOpen()
  const outcomes = await Promise.all([
    app.tcp(OUTSIDER, 9000, silently),
    app.udp(OUTSIDER, 9000, silently),
    app.resolve(OUTSIDER, 'example.com', 'udp', silently),
    app.resolve(RESOLVER, 'example.com', 'udp', silently),
    app.resolve(RESOLVER, 'example.com', 'tcp', silently),
  ])
  for (const outcome of outcomes) expect(outcome).toMatch(/^(silence|SERVFAIL|E[A-Z]+)$/)
  expect(await packetsInTheOpen()).toBe(before)
}

async function croft(...args: string[]): Promise<string> {
  const { exitCode, stdout, stderr } = await server.croft('gateway', ...args)
  expect(exitCode, stderr).toBe(0)
  return stdout
}

const ip = (line: string) => server.namespace.run(['ip', ...line.split(' ')])
const linkOf = (number: number) => `croftw${server.paths.instance}-${number}`
const network = async () => (await server.state()).serverInfo.network
const use = (gateway: string | null) =>
  server.call('package.set-outbound-gateway', { package: 'app', gateway })
const untilUp = (id: string) =>
  until(`${id} to be up`, async () => (await network()).wireguard[id].status === 'up')
const setStrict = (on: boolean) =>
  server.namespace.run(['tee', '/proc/sys/net/ipv4/conf/all/rp_filter'], { input: on ? '1' : '0' })
const wireguardOf = (number: number) =>
  server.namespace
    .processes()
    .find((pid) => readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes(`go\0${linkOf(number)}\0`))

test('without a gateway, the uplink sees a service’s packets and queries', async () => {
  for (const [attempt, outcome] of [
    [() => app.tcp(OUTSIDER, 9000), `internet ${WAN}`],
    [() => app.resolve(RESOLVER, 'example.com'), OPEN],
  ] as const) {
    const before = await packetsInTheOpen()
    expect(await attempt()).toBe(outcome)
    expect(await packetsInTheOpen()).toBeGreaterThan(before)
  }
  expect(await app.resolve(LAN_CLIENT, 'example.com')).toBe(OPEN)
  expect(await world.outsider.peer.heard()).toContain(`first ${WAN}`)
})

test('imports a file from Windows, runs none of it, and leaves the main table alone', async () => {
  const routes = await ip('route show')
  const [file, trace] = [join(server.directory, 'vpn.conf'), join(server.directory, 'ran')]
  const text = first.file([...PROVIDER, `PostUp = touch ${trace}`]).replaceAll('\n', '\r\n')
  await writeFile(file, `\uFEFF${text}`, 'utf16le')
  const { stdout, stderr, exitCode } = await server.croft('gateway', 'add', 'First', file)
  expect({ stdout, exitCode }).toEqual({ stdout: 'wg:1\n', exitCode: 0 })
  expect(stderr).toMatch(/never run or applied: PostUp\nFirst is up/)
  expect(existsSync(trace)).toBe(false)
  expect(await ip('route show')).toBe(routes)
  expect(Object.keys((await network()).gateways).sort()).toEqual(['eth0', 'lo', 'lxcbr0', 'wg:1'])
  expect(JSON.stringify(await server.state())).not.toContain(/PrivateKey = (\S+)/.exec(text)![1])
})

describe('a service with a gateway, on a host that checks reverse paths strictly', () => {
  beforeAll(() => setStrict(true))

  test('goes out by it alone, and loses the connections that it had', async () => {
    expect(await app.talk('held', OUTSIDER, 9000)).toBe(`internet ${WAN}`)
    await croft('use', 'first', 'app')
    const before = await packetsInTheOpen()
    expect(await server.namespace.run(['conntrack', '--dump', '--src-nat'])).not.toContain(SERVER)
    expect(await app.talk('held', OUTSIDER, 9000)).toBe('ECONNRESET')
    for (const protocol of ['tcp', 'udp'] as const) {
      expect(await app[protocol](OUTSIDER, 9000)).toBe(`internet ${PUBLIC_MACHINE}`)
      expect(await app.resolve(RESOLVER, 'example.com', protocol)).toBe(FIRST)
    }
    expect(await packetsInTheOpen()).toBe(before)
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
      (await run([...enterApp, ...curl, `http://${OUTSIDER}:9001`], { input })) === input,
    ).toBe(true)
  })

  test('can switch to a second file with the same address, and is told', async () => {
    await world.dns.set('vpn.example.com', SECOND_PROVIDER)
    const input = second.file(PROVIDER, 'vpn.example.com')
    expect(await server.croftWith({ input }, 'gateway', 'add', 'Second')).toMatchObject({
      exitCode: 0,
    })
    await use('wg:2')
    expect(await app.tcp(OUTSIDER, 9000)).toBe(`internet ${SECOND_PROVIDER}`)
    expect(await app.resolve(RESOLVER, 'example.com')).toBe(SECOND)
    const told = () => readFile(join(server.paths.volumes, 'app/data/main/told'), 'utf8')
    await expect.poll(told, { timeout: 30_000 }).toBe('eth0\nwg:1\nwg:2\n')
    await use('wg:1')
  })

  test('gets local names only once it is cut off from the internet', async () => {
    await server.call('package.set-isolation', { id: 'app', internet: false })
    expect(await app.resolve(RESOLVER, 'example.com')).toBe('SERVFAIL')
    expect(await app.resolve(RESOLVER, 'app.startos')).toBe('10.0.3.2')
    await server.call('package.set-isolation', { id: 'app', internet: true })
  })

  test('answers an outsider by the way that the outsider came', async () => {
    await world.dns.set('tunnel.example.com', PUBLIC_MACHINE)
    const file = tunnel.file(['Address = 10.59.0.2/24'], 'tunnel.example.com')
    const config = `# Croft tunnel\n${file.replace('0.0.0.0/0, ::/0', '10.59.0.0/24')}`
    await server.call('net.tunnel.add', { name: 'Tunnel', config })
    await untilUp('wg:3')
    await server.call('net.gateway.set-wan-ip', { id: 'eth0', wanIp: WAN })
    const { assignedSslPort } = (await server.state()).packageData.app.hosts.main.bindings[8080].net
    await Promise.all([tunnel.forward(7000), tunnel.forward(assignedSslPort), world.forward(7000)])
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
    const before = await packetsInTheOpen()
    expect(await peer.tcp(PUBLIC_MACHINE, 7000)).toBe(`app ${OUTSIDER}`)
    expect(await peer.udp(PUBLIC_MACHINE, 7000)).toBe(`app ${OUTSIDER}`)
    const url = `https://${PUBLIC_MACHINE}:${assignedSslPort}`
    expect(await peer.https(url, await readFile(server.caFile, 'utf8'))).toBe(`page ${OUTSIDER}`)
    expect(await packetsInTheOpen()).toBe(before)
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
    server.call('net.tunnel.add', { name: 'More', config: first.file(settings) })
  await expect(add('Address = 192.168.50.77/32')).rejects.toThrow('192.168.50.0/24, which eth0 has')
  await expect(add(...PROVIDER, 'ListenPort = 2222')).rejects.toThrow(/Port 2222 is used by \w/)
  await expect(server.call('net.tunnel.remove', { id: 'wg:1' })).rejects.toThrow('used by: app.')
})

describe('the machine itself', () => {
  test('follows the default only when told to, and a service can opt out', async () => {
    await use(null)
    await croft('use', 'Second')
    expect(await app.tcp(OUTSIDER, 9000)).toBe(`internet ${SECOND_PROVIDER}`)
    expect(await host.peer.talk('earlier', OUTSIDER, 9000)).toBe(`internet ${WAN}`)
    await use('eth0')
    expect(await app.tcp(OUTSIDER, 9000)).toBe(`internet ${WAN}`)
    await use('wg:1')
  })

  test('sends new connections through it, and keeps the LAN and ssh', async () => {
    await ip('address add 2001:db8:1::10/64 dev eth0 nodad')
    await ip('route add default via 2001:db8:1::1')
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
    const before = await packetsInTheOpen()
    expect(await host.peer.tcp(OUTSIDER, 9000)).toBe(`internet ${SECOND_PROVIDER}`)
    expect(await host.peer.resolve(OUTSIDER, 'example.com')).toBe(OPEN)
    expect(await host.peer.resolve('10.2.0.1', 'example.com')).toBe(SECOND)
    expect(await app.tcp(OUTSIDER, 9000)).toBe(`internet ${PUBLIC_MACHINE}`)
    expect(await packetsInTheOpen()).toBe(before)

    expect(await host.peer.tcp('2001:db8:2::1', 9000)).toBe('ECONNREFUSED')
    expect(await host.peer.tcp('2001:db8:1::1', 9000)).toBe('six 2001:db8:1::10')
    expect(await host.peer.tcp(ROUTER, 9000)).toBe(`six ::ffff:${SERVER}`)
    expect(await host.peer.talk('earlier', OUTSIDER, 9000)).toBe(`internet ${WAN}`)
    await world.forward(2222)
    expect(await world.outsider.peer.tcp(WAN, 2222)).toBe(`ssh ${OUTSIDER}`)
  })

  test('can look up its tunnel’s endpoint while that is gone, and nothing else', async () => {
    await using _gone = await second.vanish()
    const before = await packetsInTheOpen()
    expect(await host.peer.tcp(OUTSIDER, 9000, silently)).toBe('silence')
    expect(await host.peer.resolve(OUTSIDER, 'vpn.example.org', 'udp', silently)).toBe('silence')
    expect(await packetsInTheOpen()).toBe(before)
    expect(await host.peer.resolve(OUTSIDER, 'vpn.example.com')).toBe(SECOND_PROVIDER)
    await croft('reset')
    expect(await host.peer.tcp(OUTSIDER, 9000)).toBe(`internet ${WAN}`)
  })
})

test('the owner hears of a gateway that is down', async () => {
  const input = second.file(PROVIDER, 'nowhere.example.com')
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
  expect(await ip('link show')).not.toContain(linkOf(2))
})

test('a service can keep to a second interface, and has no way out without it', async () => {
  await setStrict(false)
  const modem = new Machine(parts.use(await Namespace.create()))
  const cable = { name: 'eth1', address: '192.168.60.10/24', peerAddress: '192.168.60.1/24' }
  await server.namespace.link(modem.namespace, cable)
  await modem.namespace.run(['ip', 'address', 'add', `${OUTSIDER}/32`, 'dev', 'lo'])
  await modem.peer.listen(9000, 'modem')
  await ip('route add default via 192.168.60.1 metric 200')
  // Any change makes the server look at the machine at once.
  await use(null)
  await use('eth1')
  expect(await app.tcp(OUTSIDER, 9000)).toBe('modem 192.168.60.10')
  await ip('link delete eth1')
  await server.call('net.gateway.set-name', { id: 'eth0', name: 'Home' })
  await expectNoWayOut()
  expect(await server.call('net.problems')).toEqual([expect.stringContaining('eth1 is not there')])
  await use('wg:1')
})

describe('the kill switch', () => {
  const expectWayOut = async () =>
    expect(await app.tcp(OUTSIDER, 9000)).toBe(`internet ${PUBLIC_MACHINE}`)
  const rulesOf = async (word: string) =>
    (await ip('rule show')).split('\n').filter((line) => line.includes(word))

  test('holds when the peer is gone', async () => {
    await using _gone = await first.vanish()
    await expectNoWayOut()
  })

  test('is not disturbed by a reload', async () => {
    const [pid, before] = [wireguardOf(1), (await network()).wireguard]
    expect(await app.talk('kept', OUTSIDER, 9000)).toBe(`internet ${PUBLIC_MACHINE}`)
    expect(await server.croft('reload')).toMatchObject({ exitCode: 0 })
    expect(await app.talk('kept', OUTSIDER, 9000)).toBe(`internet ${PUBLIC_MACHINE}`)
    expect([wireguardOf(1), (await network()).wireguard]).toEqual([pid, before])
  })

  test('holds when wireguard-go is killed, which is then started again', async () => {
    const [pid, before] = [wireguardOf(1)!, await packetsInTheOpen()]
    process.kill(pid, 'SIGKILL')
    const isBack = async () => (await app.udp(OUTSIDER, 9000, silently)).startsWith('internet')
    await until('the gateway to be back', isBack)
    await expectWayOut()
    expect(wireguardOf(1)).not.toBe(pid)
    expect(await packetsInTheOpen()).toBe(before)
  })

  test('holds without a daemon, whichever of the link, the rules or the firewall goes', async () => {
    await server.kill()
    await expectWayOut()
    // A dormant table is as good as a flushed one, and can be woken.
    const table = `add table inet croft-${server.paths.instance}`
    await server.namespace.run(['nft', `${table} { flags dormant; }`])
    await expectNoWayOut()
    await server.namespace.run(['nft', table])
    await expectWayOut()

    await ip(`link delete ${linkOf(1)}`)
    await expectNoWayOut()
    for (const rule of await rulesOf('fwmark')) await ip(`rule delete priority ${parseInt(rule)}`)
    await expectNoWayOut()

    await server.restart()
    await expectWayOut()
  })

  test('holds from a sandbox’s first packet, after a shutdown that leaves nothing', async () => {
    await Promise.all([app.kill(), host.peer.kill()])
    await server.shutdown()
    expect(await server.leftovers()).toEqual([])

    const firsts = async () =>
      (await world.outsider.peer.heard()).filter((one) => one.startsWith('first'))
    const before = await firsts()
    await server.restart()
    await expect.poll(firsts, { timeout: 30_000 }).toEqual([...before, `first ${PUBLIC_MACHINE}`])
  })
})

test('a gateway that does not connect follows its endpoint’s name to a new address', async () => {
  await using _gone = await tunnel.vanish()
  await world.dns.set('tunnel.example.com', SECOND_PROVIDER)
  await server.kill()
  await ip(`link delete ${linkOf(3)}`)
  await server.restart()
  const wanIp = async () => (await network()).gateways['wg:3'].ipInfo.wanIp
  await expect.poll(wanIp, { timeout: 30_000 }).toBe(SECOND_PROVIDER)
  expect(await server.namespace.run(['wg', 'show', linkOf(3)])).toContain(
    `${SECOND_PROVIDER}:51821`,
  )
})
