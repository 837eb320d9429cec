import { join } from 'node:path'
import type { Peer } from '../network/support/peer.ts'
import { startRemote, type Remote } from '../network/support/remote.ts'
import type { NameServer } from './name-server.ts'
import { Namespace } from './namespace.ts'
import type { Outcome } from './process.ts'
import { TestServer, type TestServerOptions } from './server.ts'

export const SERVER = '192.168.50.10'
export const LAN_CLIENT = '192.168.50.20'
export const ROUTER = '192.168.50.1'
/** The router's public address, which the whole LAN has on the internet. */
export const WAN = '203.0.113.2'
export const PUBLIC_MACHINE = '203.0.113.10'
export const OUTSIDER = '203.0.113.20'

const NAT = `
table ip home {
  chain forwards { type nat hook prerouting priority -100; }
  chain leaving { type nat hook postrouting priority 100; iifname "lan" oifname "wan" masquerade; }
  chain passing {
    type filter hook forward priority 0
    ct status dnat accept
    iifname "wan" oifname "lan" ct state new drop
  }
}`

/** A machine beside the server, whose one interface is `eth0`. */
export class Machine {
  readonly namespace: Namespace
  #peer: Remote<Peer> | undefined

  constructor(namespace: Namespace) {
    this.namespace = namespace
  }

  /** Plain TCP, UDP and DNS, as a client or a server. */
  get peer(): Remote<Peer> {
    const program = join(import.meta.dirname, '../network/support/peer.ts')
    return (this.#peer ??= startRemote(this.namespace, program))
  }

  curl(...args: string[]): Promise<Outcome> {
    const flags = ['--silent', '--show-error', '--noproxy', '*', '--max-time', '30']
    return this.namespace.attempt(['curl', ...flags, ...args])
  }
}

/**
 * A home and the internet. The router lets nothing in until a port is forwarded, and has no hairpin.
 *
 *     server ─┬─ lan ─ router ─ wan ─┬─ publicMachine
 *     client ─┘                      └─ outsider, which runs every machine's name server
 */
export class World implements AsyncDisposable {
  server!: TestServer
  router!: Machine
  client!: Machine
  publicMachine!: Machine
  outsider!: Machine
  /** `await world.dns.set('cloud.example.com', WAN)` */
  dns!: Remote<NameServer>
  readonly #parts = new AsyncDisposableStack()

  static async create(options: TestServerOptions = {}): Promise<World> {
    const world = new World()
    await using undo = new AsyncDisposableStack()
    undo.use(world)
    await world.#buildRouter()
    world.client = await world.machine('lan', LAN_CLIENT)
    world.publicMachine = await world.machine('wan', PUBLIC_MACHINE)
    world.outsider = await world.machine('wan', OUTSIDER)
    world.dns = startRemote(world.outsider.namespace, join(import.meta.dirname, 'name-server.ts'))
    await world.dns.listen(OUTSIDER)

    const prepare: TestServerOptions['prepare'] = async (namespace, directory) => {
      await world.#plug(namespace, 'lan', SERVER)
      await options.prepare?.(namespace, directory)
    }
    const server = await TestServer.start({ nameserver: OUTSIDER, ...options, prepare })
    world.server = world.#parts.use(server)
    undo.move()
    return world
  }

  /** One more machine, at home or on the internet. */
  async machine(side: 'lan' | 'wan', address: string): Promise<Machine> {
    const namespace = await this.#namespace()
    await this.#plug(namespace, side, address)
    await useNameServer(namespace, OUTSIDER)
    return new Machine(namespace)
  }

  /** Has the router pass a port, by TCP and UDP, on to the server. */
  async forward(port: number, to = port): Promise<void> {
    const match = `iifname "wan" ip daddr ${WAN} meta l4proto { tcp, udp } th dport ${port}`
    await this.#nft(`add rule ip home forwards ${match} dnat to ${SERVER}:${to}`)
  }

  async clearForwards(): Promise<void> {
    await this.#nft('flush chain ip home forwards')
  }

  async #buildRouter(): Promise<void> {
    this.router = new Machine(await this.#namespace())
    for (const [bridge, address] of Object.entries({ lan: ROUTER, wan: WAN })) {
      await ip(this.router.namespace, [
        `link add ${bridge} type bridge mcast_snooping 0`,
        `address add ${address}/24 dev ${bridge}`,
        `link set ${bridge} up`,
      ])
    }
    await setForwarding(this.router.namespace, true)
    await this.#nft(NAT)
  }

  async #namespace(): Promise<Namespace> {
    return this.#parts.use(await Namespace.create())
  }

  async #plug(namespace: Namespace, side: 'lan' | 'wan', address: string): Promise<void> {
    const socket = `port${namespace.pid}`
    await ip(this.router.namespace, [
      `link add ${socket} type veth peer name eth0 netns ${namespace.pid}`,
      `link set ${socket} master ${side} up`,
    ])
    await ip(namespace, [
      `address add ${address}/24 dev eth0`,
      'link set eth0 up',
      `route add default via ${side === 'lan' ? ROUTER : WAN}`,
    ])
    await namespace.untilUp('eth0')
    // A new namespace inherits this from the machine that runs the tests.
    await setForwarding(namespace, false)
  }

  async #nft(script: string): Promise<void> {
    await this.router.namespace.run(['nft', '--file', '-'], { input: `${script}\n` })
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#parts.disposeAsync()
  }
}

function ip(namespace: Namespace, commands: string[]): Promise<string> {
  return namespace.run(['ip', '-batch', '-'], { input: `${commands.join('\n')}\n` })
}

function setForwarding(namespace: Namespace, on: boolean): Promise<string> {
  return namespace.run(['tee', '/proc/sys/net/ipv4/ip_forward'], { input: on ? '1' : '0' })
}

/** The file is on a mount of the namespace's own, and so goes with it. */
async function useNameServer(namespace: Namespace, address: string): Promise<void> {
  await namespace.run(['mount', '-t', 'tmpfs', 'scratch', '/mnt'])
  await namespace.run(['tee', '/mnt/resolv.conf'], { input: `nameserver ${address}\n` })
  await namespace.run(['mount', '--bind', '/mnt/resolv.conf', '/etc/resolv.conf'])
  await namespace.run(['umount', '--lazy', '/mnt'])
}
