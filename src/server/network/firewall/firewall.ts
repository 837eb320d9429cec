import { isIPv6 } from 'node:net'
import type { Logger } from 'pino'
import { linkPrefix } from '../gateways/numbers.ts'
import { linkNames } from '../host/links.ts'
import { forgetFlowsOf, forgetStaleFlows } from './flows.ts'
import { HostPolicy } from './iptables/host-policy.ts'
import type { FirewallPlan } from './plan.ts'
import { renderChains } from './ruleset.ts'
import { renderEach, type Chains } from './syntax.ts'
import { Table } from './table.ts'

/** Milliseconds between looks at iptables while nothing changes. Each one starts a program. */
const HOST_POLICY_INTERVAL = 30_000

/**
 * The server's one nftables table, each change to which is a single transaction, and the way for
 * its links through the host's own firewall.
 */
export class Firewall {
  readonly #table: Table
  readonly #log: Logger
  readonly #hostPolicy: HostPolicy
  /** What the host's firewall was last opened for, and when. */
  #opened: { wanted: string; at: number } | null = null

  constructor(instance: string, log: Logger) {
    this.#table = new Table(`croft-${instance}`)
    this.#log = log
    this.#hostPolicy = new HostPolicy(`croft-${instance}`, log)
  }

  /** `more` are the chains of other features, under names of their own. They may `goto refuse`. */
  async apply(plan: FirewallPlan, ...more: Chains[]): Promise<void> {
    const chains = [renderChains(plan), ...more.map(renderEach)].join('')
    if (await this.#table.write(chains)) await this.#tidy(forgetStaleFlows(plan))
    // Only now, since the table is all that then holds these links back.
    await this.#openHostPolicy(plan)
  }

  /** Makes the next `apply` write again if someone, say by `nft flush ruleset`, has undone it. */
  async check(): Promise<void> {
    await this.#table.check()
    // What has removed the table is likely to have replaced the rules of iptables too.
    if (!this.#table.isWritten) this.#opened = null
  }

  /** Forgets the connections of a sandbox that has gone. */
  forget(address: string): Promise<void> {
    return this.#tidy(forgetFlowsOf(address))
  }

  async remove(): Promise<void> {
    await this.#hostPolicy.close()
    try {
      await this.#table.remove()
    } catch (err) {
      // Where nftables has never worked, that must not make the shutdown fail too.
      if (this.#table.isWritten) throw err
      this.#log.warn({ err }, 'cannot remove the firewall table')
    }
  }

  async #openHostPolicy({ instance, sandboxes, tunnels }: FirewallPlan): Promise<void> {
    const routed = sandboxes.length > 0 ? [`${linkNames(instance).prefix}+`] : []
    const local = tunnels.length > 0 ? [...routed, `${linkPrefix(instance)}+`] : routed
    const hasIpv6 = tunnels.some(({ addresses }) => addresses.some((one) => isIPv6(one)))
    // A sandbox that is about to start must not have to wait for the next look.
    const wanted = JSON.stringify([local, hasIpv6, sandboxes.map(({ slot }) => slot)])
    const at = performance.now()
    if (wanted === this.#opened?.wanted && at - this.#opened.at < HOST_POLICY_INTERVAL) return
    await this.#hostPolicy.open({ local, routed }, hasIpv6 ? ['ipv4', 'ipv6'] : ['ipv4'])
    this.#opened = { wanted, at }
  }

  /** The rules hold without this, and a flow that falls silent expires by itself. */
  #tidy(work: Promise<void>): Promise<void> {
    return work.catch((err: unknown) => this.#log.debug({ err }, 'cannot forget stale flows'))
  }
}
