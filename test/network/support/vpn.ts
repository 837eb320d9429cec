import { randomBytes } from 'node:crypto'
import { rm } from 'node:fs/promises'
import { generateKeyPair } from '../../../src/core/wireguard/keys.ts'
import type { Namespace } from '../../support/namespace.ts'

export interface VpnOptions {
  /** Where it listens. */
  host: string
  port: number
  /** The first three numbers of its /24, in which it is `.1` and its client `.2`. */
  network: string
}

/** A plain wireguard-go with one client, whose packets it passes on under its own address. */
export class Vpn implements AsyncDisposable {
  /** The folder of control sockets is the same for every test. */
  readonly link = `vpn${randomBytes(5).toString('hex')}`
  readonly #namespace: Namespace
  readonly #options: VpnOptions
  readonly #own = generateKeyPair()
  readonly #client = generateKeyPair()

  private constructor(namespace: Namespace, options: VpnOptions) {
    this.#namespace = namespace
    this.#options = options
  }

  static async start(namespace: Namespace, options: VpnOptions): Promise<Vpn> {
    const vpn = new Vpn(namespace, options)
    const { link } = vpn
    const { network, port } = options
    const script = `
      wireguard-go ${link}
      cat | wg set ${link} listen-port ${port} private-key /dev/stdin \\
        peer ${vpn.#client.publicKey} allowed-ips ${network}.2/32
      ip address add ${network}.1/24 dev ${link}
      ip link set ${link} up
      echo 1 > /proc/sys/net/ipv4/ip_forward`
    await namespace.run(['sh', '-ec', script], { input: vpn.#own.privateKey })
    await vpn.#nft(`table ip ${link} {
      chain forwards { type nat hook prerouting priority -100; }
      chain leaving { type nat hook postrouting priority 100; iifname ${link} masquerade; }
      chain silence { type filter hook input priority 0; }
      chain no_hints {
        type filter hook output priority 0
        icmp type destination-unreachable icmp code frag-needed drop
      }
    }`)
    return vpn
  }

  /** The client's file. `settings` are lines of its `[Interface]`. */
  file(settings: string[], host = this.#options.host): string {
    const peer = [`PublicKey = ${this.#own.publicKey}`, 'AllowedIPs = 0.0.0.0/0, ::/0']
    return [
      ...['[Interface]', `PrivateKey = ${this.#client.privateKey}`, ...settings],
      ...['[Peer]', ...peer, `Endpoint = ${host}:${this.#options.port}`, ''],
    ].join('\n')
  }

  /** Passes a port on to the client, which sees who is calling. */
  forward(port: number): Promise<void> {
    const match = `iifname eth0 meta l4proto { tcp, udp } th dport ${port}`
    return this.#nft(
      `add rule ip ${this.link} forwards ${match} dnat to ${this.#options.network}.2`,
    )
  }

  /** Lets the peer be gone for a while. */
  async vanish(): Promise<AsyncDisposable> {
    await this.#nft(`add rule ip ${this.link} silence udp dport ${this.#options.port} drop`)
    return { [Symbol.asyncDispose]: () => this.#nft(`flush chain ip ${this.link} silence`) }
  }

  async #nft(script: string): Promise<void> {
    await this.#namespace.run(['nft', '--file', '-'], { input: `${script}\n` })
  }

  /** The process ends with its namespace. */
  [Symbol.asyncDispose](): Promise<void> {
    return rm(`/var/run/wireguard/${this.link}.sock`, { force: true })
  }
}
