import { isDeepStrictEqual } from 'node:util'
import type { Logger } from 'pino'
import { forgetFlowsOf } from '../../server/network/firewall/flows.ts'
import { HostPolicy } from '../../server/network/firewall/iptables/host-policy.ts'
import { Table } from '../../server/network/firewall/table.ts'
import {
  borrowedInterfaces,
  startForwarding,
  stopForwarding,
} from '../../server/network/host/forwarding.ts'
import type { TunnelState, TunnelStore } from '../state.ts'
import { forgetStaleFlows } from './flows.ts'
import { Forwarders } from './forwarders.ts'
import { Link, linkConfig, linkName } from './link.ts'
import type { Machine } from './machine.ts'
import type { Plan } from './plan.ts'
import { renderRuleset } from './ruleset.ts'

interface Parts {
  store: TunnelStore
  log: Logger
  instance: string
}

/** All that the tunnel puts on its machine. Only the DNS forwarders end with the daemon. */
export class Wiring {
  readonly link: Link
  readonly #parts: Parts
  readonly #linkName: string
  readonly #table: Table
  readonly #policy: HostPolicy
  readonly #forwarders = new Forwarders()

  constructor(parts: Parts) {
    const name = `croft-tunnel-${parts.instance}`
    this.#parts = parts
    this.#linkName = linkName(parts.instance)
    this.link = new Link(this.#linkName)
    this.#table = new Table(name)
    this.#policy = new HostPolicy(name, parts.log)
  }

  /** The rules come first, so that nothing is ever open that they would shut. */
  async apply(state: TunnelState, plan: Plan, machine: Machine, httpsPort: number): Promise<void> {
    const link = this.#linkName
    const borrowed = await this.#borrow(machine.uplinks)
    const wgPort = state.public.wg.port
    const terms = { ...plan, link, wgPort, httpsPort, borrowed, bridges: machine.bridges }
    const applyRules = (): Promise<boolean> =>
      this.#table.write(renderRuleset({ ...terms, resolverPorts: this.#forwarders.ports }))

    const earlierPorts = this.#forwarders.ports
    await this.#table.check()
    const changed = await applyRules()
    const gone = await this.link.apply(linkConfig(state, plan), state.private.remotes)
    await startForwarding([link, ...machine.uplinks])
    await this.#policy.open({ local: [link], routed: [link] }, ['ipv4'])

    // The next device at an address must not inherit the connections of the last.
    for (const address of gone) await this.#tidy(forgetFlowsOf(address))
    if (changed) await this.#tidy(forgetStaleFlows(plan, machine.addresses))

    await this.#forwarders.apply(plan.subnets)
    if (!isDeepStrictEqual(earlierPorts, this.#forwarders.ports)) await applyRules()
  }

  detach(): Promise<void> {
    return this.#forwarders.close()
  }

  /** Whichever daemon has put it there. */
  async remove(): Promise<void> {
    const { store } = this.#parts
    const remotes = (await this.link.remotes()) ?? store.state.private.remotes
    await this.link.remove()
    await stopForwarding(store.state.private.borrowed)
    await this.#policy.close()
    await this.#table.remove()
    await store.update((state) => void Object.assign(state.private, { remotes, borrowed: [] }))
  }

  /** Records the interfaces before they forward, so that a crash cannot leave one unaccounted for. */
  async #borrow(uplinks: readonly string[]): Promise<string[]> {
    const { store } = this.#parts
    const earlier = store.state.private.borrowed
    const borrowed = await borrowedInterfaces(uplinks, earlier)
    if (!isDeepStrictEqual(borrowed, earlier)) {
      await store.update((state) => void (state.private.borrowed = borrowed))
    }
    return borrowed
  }

  /** The rules hold without this, and a flow that falls silent expires by itself. */
  #tidy(work: Promise<void>): Promise<void> {
    return work.catch((err: unknown) => this.#parts.log.warn({ err }, 'cannot forget stale flows'))
  }
}
