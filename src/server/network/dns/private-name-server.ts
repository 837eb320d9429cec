import { readFile } from 'node:fs/promises'
import { CroftError } from '../../../core/error.ts'
import { onLink } from '../../../core/ip/on-link.ts'
import { isPrivateAddress } from '../../../core/ip/private.ts'
import type { StateStore } from '../../state/model.ts'
import { t } from '../address-messages.ts'
import { hostSockets, listensOn, type Programs } from '../host/sockets.ts'
import { localAddresses, type LocalAddress } from '../local-addresses.ts'
import { DNS_PORT } from '../ports.ts'
import type { Problem } from '../problems.ts'
import { nameServerAddresses, privateAddresses } from './private-names.ts'
import { Resolver } from './resolver.ts'
import { nameserversIn, type Upstream } from './upstream.ts'

/** Listens on port 53 of a gateway's private addresses, for as long as it has a private domain. */
export class PrivateNameServer {
  readonly #store: StateStore
  readonly #programs: Programs
  readonly #resolvers = new Map<string, Resolver>()
  #resolvConf = ''

  constructor(store: StateStore, programs: Programs) {
    this.#store = store
    this.#programs = programs
  }

  async apply(): Promise<Problem[]> {
    const locals = nameServerAddresses(this.#store.state)
    const wanted = new Map(locals.map((local) => [`${local.gateway} ${local.address}`, local]))
    await this.#closeAllBut(wanted)
    if (wanted.size === 0) return []

    this.#resolvConf = await readFile('/etc/resolv.conf', 'utf8').catch(() => '')
    const problems: Problem[] = []
    for (const [key, local] of wanted) {
      if (this.#resolvers.has(key)) continue
      await this.#listen(local).then(
        (resolver) => this.#resolvers.set(key, resolver),
        async (error: unknown) => problems.push(await this.#explain(local, error)),
      )
    }
    return problems
  }

  close(): Promise<void> {
    return this.#closeAllBut(new Map())
  }

  #listen(local: LocalAddress): Promise<Resolver> {
    const { address, gateway } = local
    return Resolver.start({
      address,
      ports: [DNS_PORT],
      admits: isPrivateAddress,
      lookup: (name) => privateAddresses(this.#store.state, name, gateway),
      upstreams: (client) => this.#upstreamsFor(client, local),
    })
  }

  /** A device that has this for its only name server needs the internet's names too. */
  #upstreamsFor(client: string, { gateway, address: self }: LocalAddress): Upstream[] {
    const { state } = this.#store
    const subnets = state.public.serverInfo.network.gateways[gateway]?.ipInfo.subnets ?? []
    const own = localAddresses(state).map(({ address }) => address)
    // What this machine or one of its own name servers asks would go round in a circle.
    if (!onLink(subnets)(client) || own.includes(client)) return []
    const servers = nameserversIn(this.#resolvConf, self)
    return servers.some(({ address }) => address === client) ? [] : servers
  }

  async #closeAllBut(wanted: ReadonlyMap<string, LocalAddress>): Promise<void> {
    for (const [key, resolver] of this.#resolvers) {
      if (wanted.has(key)) continue
      this.#resolvers.delete(key)
      await resolver.close()
    }
  }

  async #explain({ address }: LocalAddress, error: unknown): Promise<Problem> {
    const rival = (await hostSockets()).find(
      (socket) => socket.port === DNS_PORT && listensOn(socket, address),
    )
    const text = rival
      ? t('address.dns-taken', { address, holder: await this.#programs.nameOf(rival) })
      : t('address.dns-failed', { address, cause: CroftError.from(error).message })
    return { kind: 'port', packageId: null, port: DNS_PORT, text }
  }
}
