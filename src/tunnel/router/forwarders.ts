import { readFile } from 'node:fs/promises'
import { Resolver } from '../../server/network/dns/resolver.ts'
import { nameserversIn } from '../../server/network/dns/upstream.ts'
import { DNS_PORT, portSpan } from '../../server/network/ports.ts'
import { gatewayOf } from '../ipv4.ts'
import type { Plan } from './plan.ts'

/** The firewall leads port 53 here, so that a name server of the machine can have it everywhere. */
const PORTS = portSpan(253, 32)

/** A DNS forwarder on the first address of each subnet. It answers nothing itself. */
export class Forwarders {
  readonly #resolvers = new Map<string, Resolver>()
  #subnets: Plan['subnets'] = []
  #resolvConf = ''

  /** By subnet. */
  get ports(): Map<string, number> {
    return new Map([...this.#resolvers].map(([network, { port }]) => [network, port]))
  }

  /** The link must have the subnets' addresses by now. */
  async apply(subnets: Plan['subnets']): Promise<void> {
    this.#subnets = subnets
    this.#resolvConf = await readFile('/etc/resolv.conf', 'utf8').catch(() => '')
    for (const [network, resolver] of this.#resolvers) {
      if (subnets.some((subnet) => subnet.network === network)) continue
      this.#resolvers.delete(network)
      await resolver.close()
    }
    for (const { network } of subnets.filter((subnet) => !this.#resolvers.has(subnet.network))) {
      const resolver = await Resolver.start({
        address: gatewayOf(network),
        ports: PORTS,
        lookup: () => undefined,
        upstreams: () => this.#upstreamsOf(network),
      })
      this.#resolvers.set(network, resolver)
    }
  }

  close(): Promise<void> {
    return this.apply([])
  }

  #upstreamsOf(network: string): { address: string; port: number }[] {
    const dns = this.#subnets.find((subnet) => subnet.network === network)?.dns
    if (dns?.mode !== 'custom') return nameserversIn(this.#resolvConf, gatewayOf(network))
    return dns.servers.map((address) => ({ address, port: DNS_PORT }))
  }
}
