import { readFileSync } from 'node:fs'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import {
  GatewayLab,
  OPEN,
  PROVIDER,
  RESOLVER,
  SECOND_PROVIDER,
  silently,
} from '../../network/support/gateway-lab.ts'
import { Namespace } from '../../support/namespace.ts'
import { findProcesses, until } from '../../support/process.ts'
import type { TestServer } from '../../support/server.ts'
import {
  LAN_CLIENT,
  Machine,
  OUTSIDER,
  PUBLIC_MACHINE,
  SERVER,
  WAN,
  type World,
} from '../../support/world.ts'

let lab: GatewayLab, app: GatewayLab['app']
let world: World, server: TestServer

beforeAll(async () => {
  lab = await GatewayLab.create()
  ;({ app, world } = lab)
  server = world.server
  await lab.setReversePathFilter('loose')
  await lab.add('VPN', lab.first.file(PROVIDER))
})
afterAll(() => lab?.[Symbol.asyncDispose]())

function wireguardOf(number: number): number | undefined {
  const command = `wireguard-go\0${lab.linkOf(number)}\0`
  return findProcesses((folder) => readFileSync(`${folder}/cmdline`, 'utf8').endsWith(command))[0]
}

test('a service can keep to a second interface, and has no way out without it', async () => {
  await using namespace = await Namespace.create()
  const modem = new Machine(namespace)
  const cable = { name: 'eth1', address: '192.168.60.10/24', peerAddress: '192.168.60.1/24' }
  await server.namespace.link(modem.namespace, cable)
  await modem.namespace.run(['ip', 'address', 'add', `${OUTSIDER}/32`, 'dev', 'lo'])
  await modem.peer.listen(9000, 'modem')
  await lab.ip('route add default via 192.168.60.1 metric 200')
  // Any change makes the server look at the machine at once.
  await lab.use(null)
  await lab.use('eth1')
  expect(await app.tcp(OUTSIDER, 9000)).toBe('modem 192.168.60.10')
  await lab.ip('link delete eth1')
  await server.call('net.gateway.set-name', { id: 'eth0', name: 'Home' })
  await lab.expectNoWayOut()
  expect(await server.call('net.problems')).toEqual([expect.stringContaining('eth1 is not there')])
  await lab.use('wg:1')
})

describe('the kill switch', () => {
  const expectWayOut = async () =>
    expect(await app.tcp(OUTSIDER, 9000)).toBe(`internet ${PUBLIC_MACHINE}`)
  const rulesOf = async (word: string) =>
    (await lab.ip('rule show')).split('\n').filter((line) => line.includes(word))

  test('holds when the peer is gone', async () => {
    await expectWayOut()
    await using _gone = await lab.first.vanish()
    await lab.expectNoWayOut()
  })

  test('is not disturbed by a reload', async () => {
    const [pid, before] = [wireguardOf(1), (await lab.network()).wireguard]
    expect(await app.talk('kept', OUTSIDER, 9000)).toBe(`internet ${PUBLIC_MACHINE}`)
    expect(await server.croft('reload')).toMatchObject({ exitCode: 0 })
    expect(await app.talk('kept', OUTSIDER, 9000)).toBe(`internet ${PUBLIC_MACHINE}`)
    expect([wireguardOf(1), (await lab.network()).wireguard]).toEqual([pid, before])
  })

  test('holds when wireguard-go is killed, which is then started again', async () => {
    const [pid, before] = [wireguardOf(1)!, await lab.packetsInTheOpen()]
    process.kill(pid, 'SIGKILL')
    const isBack = async () => (await app.udp(OUTSIDER, 9000, silently)).startsWith('internet')
    await until('the gateway to be back', isBack)
    await expectWayOut()
    expect(wireguardOf(1)).not.toBe(pid)
    expect(await lab.packetsInTheOpen()).toBe(before)
  })

  test('holds without a daemon and a firewall, however reverse paths are checked', async () => {
    await server.kill()
    // A name server of the machine's own, which would ask in the open.
    const { peer } = new Machine(server.namespace)
    await peer.serveDns(RESOLVER, OPEN)
    const saved = await server.namespace.run(['nft', 'list', 'ruleset'])
    for (const mode of ['strict', 'off', 'loose'] as const) {
      await lab.setReversePathFilter(mode)
      await expectWayOut()
      expect(await world.client.peer.tcp(SERVER, 7000)).toBe(`app ${LAN_CLIENT}`)
      await server.namespace.run(['nft', 'flush', 'ruleset'])
      expect(await peer.resolve(RESOLVER, 'example.com')).toBe(OPEN)
      await lab.expectNoWayOut()
      await server.namespace.run(['nft', '--file', '-'], { input: saved })
    }
    await peer.kill()
    await expectWayOut()
  })

  test('holds without a daemon, when the link goes and then the rules', async () => {
    await lab.ip(`link delete ${lab.linkOf(1)}`)
    await lab.expectNoWayOut()
    for (const rule of await rulesOf('fwmark'))
      await lab.ip(`rule delete priority ${parseInt(rule)}`)
    await lab.expectNoWayOut()

    await server.restart()
    await expectWayOut()
  })

  test('holds from a sandbox’s first packet, after a shutdown that leaves nothing', async () => {
    await app.kill()
    await server.shutdown()
    expect(await server.leftovers()).toEqual([])

    const firsts = async () =>
      (await world.outsider.peer.heard()).filter((one) => one.startsWith('first'))
    const before = await lab.packetsInTheOpen()
    await server.restart()
    await expect
      .poll(firsts, { timeout: 30_000 })
      .toEqual([`first ${WAN}`, `first ${PUBLIC_MACHINE}`])
    expect(await lab.packetsInTheOpen()).toBe(before)
  })
})

test('a gateway that does not connect follows its endpoint’s name, and says who took its port', async () => {
  await world.dns.set('tunnel.example.com', PUBLIC_MACHINE)
  const file = lab.tunnel.file(
    ['Address = 10.59.0.2/24', 'ListenPort = 4000'],
    'tunnel.example.com',
  )
  await lab.add('Tunnel', `# Croft tunnel\n${file}`)
  await using _gone = await lab.tunnel.vanish()
  await world.dns.set('tunnel.example.com', SECOND_PROVIDER)
  await server.kill()
  await lab.ip(`link delete ${lab.linkOf(2)}`)
  await server.restart()
  const wanIp = async () => (await lab.network()).gateways['wg:2'].ipInfo.wanIp
  await expect.poll(wanIp, { timeout: 30_000 }).toBe(SECOND_PROVIDER)
  expect(await server.namespace.run(['wg', 'show', lab.linkOf(2)])).toContain(
    `${SECOND_PROVIDER}:51821`,
  )

  await server.kill()
  await lab.ip(`link delete ${lab.linkOf(2)}`)
  await until('its port to be free', () => wireguardOf(2) === undefined)
  await new Machine(server.namespace).peer.listen(4000, 'rival')
  await server.restart()
  expect((await lab.network()).wireguard['wg:2'].problem).toMatch(/^Port 4000 is used by \w/)
})
