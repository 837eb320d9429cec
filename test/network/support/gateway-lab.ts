import { spawn } from 'node:child_process'
import { join } from 'node:path'
import { expect } from 'vitest'
import type { Command } from '../../../src/core/run.ts'
import { inlinePackage } from '../../support/fixtures.ts'
import { sandboxProcesses } from '../../support/leftovers.ts'
import type { Namespace } from '../../support/namespace.ts'
import { until } from '../../support/process.ts'
import { OUTSIDER, PUBLIC_MACHINE, World, type Machine } from '../../support/world.ts'
import { exported, http, raw } from './packages.ts'
import type { Peer } from './peer.ts'
import { startRemote, type Remote } from './remote.ts'
import { Vpn } from './vpn.ts'

export const RESOLVER = '10.0.3.1'
export const SECOND_PROVIDER = '203.0.113.11'
/** What `example.com` is to the machine's name server, and to each provider's. */
export const [OPEN, FIRST, SECOND] = ['198.51.100.1', '198.51.100.2', '198.51.100.3']
export const PROVIDER = ['Address = 10.2.0.2/32', 'DNS = 10.2.0.1']
export const silently = { expectSilence: true }

/** It sends a datagram as soon as it runs, and notes each outbound gateway that it is told of. */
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

/** A peer that calls a link which is gone gets an ICMP error, and that is no leak. */
const WATCH = `table inet watch { chain uplink {
  type filter hook prerouting priority raw
  udp dport { 51820, 51821 } accept
  ip daddr { ${PUBLIC_MACHINE}, ${SECOND_PROVIDER} } icmp type destination-unreachable accept
  iifname "lan" ip daddr != { 192.168.50.0/24, 224.0.0.0/4 } counter
}; }`

/** A world with the package `app`, two VPN providers that give out the same address, and a tunnel. */
export class GatewayLab implements AsyncDisposable {
  world!: World
  first!: Vpn
  second!: Vpn
  tunnel!: Vpn
  /** A client and a server in the network namespace of the package's sandbox. */
  app!: Remote<Peer>
  /** Goes in front of a command that is to run there. */
  enterApp!: Command
  readonly #parts = new AsyncDisposableStack()

  static async create(): Promise<GatewayLab> {
    const lab = new GatewayLab()
    await using undo = new AsyncDisposableStack()
    undo.use(lab)
    lab.world = lab.#parts.use(await World.create())
    await lab.#buildInternet()
    await lab.#installApp()
    undo.move()
    return lab
  }

  async #buildInternet(): Promise<void> {
    const { publicMachine, outsider, router, dns } = this.world
    const other = await this.world.machine('wan', SECOND_PROVIDER)
    const start = async ({ namespace }: Machine, host: string, port: number, network: string) =>
      this.#parts.use(await Vpn.start(namespace, { host, port, network }))
    this.first = await start(publicMachine, PUBLIC_MACHINE, 51820, '10.2.0')
    this.second = await start(other, SECOND_PROVIDER, 51820, '10.2.0')
    this.tunnel = await start(publicMachine, PUBLIC_MACHINE, 51821, '10.59.0')
    await Promise.all([
      dns.set('example.com', OPEN),
      publicMachine.peer.serveDns('10.2.0.1', FIRST),
      other.peer.serveDns('10.2.0.1', SECOND),
      outsider.peer.listen(9000, 'internet'),
      router.namespace.run(['nft', '--file', '-'], { input: WATCH }),
    ])
  }

  async #installApp(): Promise<void> {
    const { server } = this.world
    await server.sideload(await inlinePackage({ id: 'app', code: APP }))
    const target = [`--target=${sandboxProcesses(server.paths)[0]}`, '--net']
    const inside = { spawn: (command: Command) => spawn('nsenter', [...target, ...command]) }
    this.enterApp = ['nsenter', ...target]
    this.app = startRemote(inside as Namespace, join(import.meta.dirname, 'peer.ts'))
    this.#parts.defer(this.app.kill)
    await this.app.listen(7000, 'app')
  }

  /** How many packets have left the home outside a tunnel. */
  async packetsInTheOpen(): Promise<number> {
    const listing = await this.world.router.namespace.run(['nft', 'list table inet watch'])
    return Number(/packets (\d+)/.exec(listing)![1])
  }

  /** Tries each way out, and expects that none works and that the uplink sees nothing of it. */
  async expectNoWayOut(): Promise<void> {
    const { app } = this
    const before = await this.packetsInTheOpen()
    const outcomes = await Promise.all([
      app.tcp(OUTSIDER, 9000, silently),
      app.udp(OUTSIDER, 9000, silently),
      app.resolve(OUTSIDER, 'example.com', 'udp', silently),
      app.resolve(RESOLVER, 'example.com', 'udp', silently),
      app.resolve(RESOLVER, 'example.com', 'tcp', silently),
    ])
    for (const outcome of outcomes) expect(outcome).toMatch(/^(silence|SERVFAIL|E[A-Z]+)$/)
    expect(await this.packetsInTheOpen()).toBe(before)
  }

  ip(line: string): Promise<string> {
    return this.world.server.namespace.run(['ip', ...line.split(' ')])
  }

  linkOf(number: number): string {
    return `croftw${this.world.server.paths.instance}-${number}`
  }

  async network(): Promise<any> {
    return (await this.world.server.state()).serverInfo.network
  }

  /** Imports a file, and waits until its gateway is up. */
  async add(name: string, config: string): Promise<void> {
    const { id } = await this.world.server.call('net.tunnel.add', { name, config })
    await until(`${id} to be up`, async () => (await this.network()).wireguard[id].status === 'up')
  }

  use(gateway: string | null): Promise<null> {
    return this.world.server.call('package.set-outbound-gateway', { package: 'app', gateway })
  }

  async setReversePathFilter(mode: 'off' | 'strict' | 'loose'): Promise<void> {
    const input = { off: '0', strict: '1', loose: '2' }[mode]
    await this.world.server.namespace.run(['tee', '/proc/sys/net/ipv4/conf/all/rp_filter'], {
      input,
    })
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#parts.disposeAsync()
  }
}
