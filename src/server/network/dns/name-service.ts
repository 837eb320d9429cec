import { readFile } from 'node:fs/promises'
import type { StateStore } from '../../state/model.ts'
import type { Endpoint } from '../firewall/plan.ts'
import { upstreamsOf } from '../gateways/upstreams.ts'
import { mayAskUpstream } from '../isolation/names.ts'
import { portSpan } from '../ports.ts'
import { gatewayAddress } from '../subnet.ts'
import { lookUp } from './answers.ts'
import { Resolver } from './resolver.ts'
import { nameserversIn } from './upstream.ts'

/**
 * The firewall leads port 53 here. Listening on 53 itself would clash with a DNS server that wants
 * it on every address, whichever of the two starts first. These ports are too low for a package to
 * be given, or for an ordinary user to pose as the resolver while the daemon is away.
 */
const PORTS = portSpan(253, 32)

/** The resolver, on the gateway's address and with the host's name servers or a gateway's behind it. */
export class NameService {
  readonly #address: string
  readonly #resolver: Resolver
  readonly #upstreams: { current: Endpoint[] }

  private constructor(address: string, resolver: Resolver, upstreams: { current: Endpoint[] }) {
    this.#address = address
    this.#resolver = resolver
    this.#upstreams = upstreams
  }

  static async start(store: StateStore, instance: string): Promise<NameService> {
    const address = gatewayAddress(store.state.private.network.subnet)
    const upstreams = { current: await hostNameservers(address) }
    const resolver = await Resolver.start({
      address,
      ports: PORTS,
      lookup: (name) => lookUp(store.state, name),
      upstreams: (client) =>
        mayAskUpstream(store.state, client)
          ? (upstreamsOf(store.state, instance, client) ?? upstreams.current)
          : [],
    })
    return new NameService(address, resolver, upstreams)
  }

  get port(): number {
    return this.#resolver.port
  }

  async refresh(): Promise<void> {
    this.#upstreams.current = await hostNameservers(this.#address)
  }

  close(): Promise<void> {
    return this.#resolver.close()
  }
}

async function hostNameservers(self: string): Promise<Endpoint[]> {
  // Like the C library, take a file that cannot be read for an empty one.
  return nameserversIn(await readFile('/etc/resolv.conf', 'utf8').catch(() => ''), self)
}
