import { existsSync } from 'node:fs'
import { z } from 'zod'
import { ensurePrograms } from '../programs/programs.ts'
import { run, type Command } from '../run.ts'
import { DEFAULT_MTU, type WireguardConfig } from './config.ts'
import { renderSetconf } from './render.ts'
import { parseDump, type DeviceStatus } from './status.ts'
import { startUserspace, stopUserspace } from './userspace.ts'

/** `wg` waits for ever on a wireguard-go that hangs. */
const OPTIONS = { kind: 'Network', timeout: 10_000 } as const
/** `wg` wants a file, and cannot open the socket that Node makes for a child's input. */
const SYNCCONF: Command = ['sh', '-c', 'cat | wg syncconf "$1" /dev/stdin', 'sh']

const Listing = z.tuple([
  z.object({
    addr_info: z.array(z.object({ local: z.string(), prefixlen: z.number() })),
  }),
])

/**
 * A WireGuard link: the kernel's, or else wireguard-go's. Only making it differs between the two.
 * It outlives this process, and the next one takes it over by its name. The name must be unique on
 * the machine, across network namespaces too.
 */
export class WireguardDevice {
  readonly name: string

  constructor(name: string) {
    this.name = name
  }

  exists(): boolean {
    return existsSync(`/proc/sys/net/ipv4/conf/${this.name}`)
  }

  /** Makes the link unless a working one is there, and tells whether it did. It is down then. */
  async create(): Promise<boolean> {
    await ensurePrograms(['wg'])
    if (await this.status()) return false
    await this.remove()
    await ip('link', 'add', this.name, 'type', 'wireguard').catch(() => startUserspace(this.name))
    return true
  }

  /**
   * Makes the link if need be, gives it this config and brings it up. Peers that stay keep their
   * sessions. `fwmark` is put on the encrypted packets. Routes beyond the link's own subnets, and
   * resolving an endpoint's host name, are the caller's.
   */
  async sync(config: WireguardConfig, fwmark: number | null = null): Promise<void> {
    await this.create()
    // Without a port, the link would move to another random one each time.
    const listenPort = config.listenPort ?? (await this.status())?.listenPort ?? null
    await ip('link', 'set', this.name, 'mtu', String(config.mtu ?? DEFAULT_MTU), 'up')
    const input = renderSetconf({ ...config, listenPort }, fwmark)
    await run([...SYNCCONF, this.name], { ...OPTIONS, input })
    await this.#setAddresses(config.addresses)
  }

  /** Null if the link is gone, or does not answer. */
  async status(): Promise<DeviceStatus | null> {
    if (!this.exists()) return null
    return run(['wg', 'show', this.name, 'dump'], OPTIONS).then(parseDump, () => null)
  }

  /** Takes its addresses and routes along. It is no error if there is no such link. */
  async remove(): Promise<void> {
    await stopUserspace(this.name)
    if (!this.exists()) return
    await ip('link', 'delete', this.name).catch((error: unknown) => {
      if (this.exists()) throw error
    })
  }

  async #setAddresses(wanted: readonly string[]): Promise<void> {
    for (const address of await this.#addresses()) {
      if (!wanted.includes(address)) await ip('address', 'delete', address, 'dev', this.name)
    }
    const present = await this.#addresses()
    for (const address of wanted.filter((one) => !present.includes(one))) {
      // The kernel would otherwise take a link-local address for the source of any packet.
      const scope = address.startsWith('169.254.') ? ['scope', 'link'] : []
      await ip('address', 'add', address, 'dev', this.name, ...scope)
    }
  }

  async #addresses(): Promise<string[]> {
    const [link] = Listing.parse(JSON.parse(await ip('-json', 'address', 'show', this.name)))
    return link.addr_info
      .map(({ local, prefixlen }) => `${local}/${prefixlen}`)
      .filter((address) => !address.startsWith('fe80:'))
  }
}

function ip(...args: string[]): Promise<string> {
  return run(['ip', ...args], OPTIONS)
}
