import { createHash } from 'node:crypto'
import { isIPv6 } from 'node:net'
import type { Logger } from 'pino'
import { run } from '../../../core/run.ts'
import { linkPrefix } from '../gateways/numbers.ts'
import { linkNames } from '../host/links.ts'
import { forgetFlowsOf, forgetStaleFlows } from './flows.ts'
import { HostPolicy } from './iptables/host-policy.ts'
import type { FirewallPlan } from './plan.ts'
import { renderChains } from './ruleset.ts'
import { renderEach, type Chains } from './syntax.ts'

/**
 * The server's one nftables table, each change to which is a single transaction, and the way for
 * its links through the host's own firewall.
 */
export class Firewall {
  readonly #table: string
  readonly #log: Logger
  readonly #hostPolicy: HostPolicy
  #revision: string | null = null
  /** What the host's firewall was last opened for. Null if that must be checked. */
  #opened: string | null = null

  constructor(instance: string, log: Logger) {
    this.#table = `inet croft-${instance}`
    this.#log = log
    this.#hostPolicy = new HostPolicy(`croft-${instance}`, log)
  }

  /** `more` are the chains of other features, under names of their own. They may `goto refuse`. */
  async apply(plan: FirewallPlan, ...more: Chains[]): Promise<void> {
    await this.#write([renderChains(plan), ...more.map(renderEach)].join(''), plan)
    // Only now, since the table is all that then holds these links back.
    await this.#openHostPolicy(plan)
  }

  /** Makes the next `apply` write again if someone, say by `nft flush ruleset`, has undone it. */
  async check(): Promise<void> {
    const command = ['nft', 'list', 'chain', ...this.#table.split(' '), 'revision'] as const
    const listing = await run(command).catch(() => '')
    if (!listing.includes(`"${this.#revision ?? ''}"`)) this.#revision = null
    this.#opened = null
  }

  /** Forgets the connections of a sandbox that has gone. */
  forget(address: string): Promise<void> {
    return this.#tidy(forgetFlowsOf(address))
  }

  async remove(): Promise<void> {
    await this.#hostPolicy.close()
    try {
      await this.#run(`delete table ${this.#table}`)
    } catch (err) {
      // Where nftables has never worked, that must not make the shutdown fail too.
      if (this.#revision !== null) throw err
      this.#log.warn({ err }, 'cannot remove the firewall table')
    }
  }

  async #write(chains: string, plan: FirewallPlan): Promise<void> {
    const revision = createHash('sha256').update(chains).digest('hex').slice(0, 16)
    if (revision === this.#revision) return

    const marker = `chain revision {\n  return comment "${revision}"\n}\n`
    const replace = (verb: 'flush' | 'delete'): Promise<void> =>
      this.#run(`${verb} table ${this.#table}\ntable ${this.#table} {\n${marker}${chains}}`)
    // Flushing keeps the hooks in place, so that no packet slips between old and new. It cannot
    // do where another release left a chain of the same name on another hook.
    await replace('flush').catch(() => replace('delete'))
    this.#revision = revision
    await this.#tidy(forgetStaleFlows(plan))
  }

  async #openHostPolicy({ instance, sandboxes, tunnels }: FirewallPlan): Promise<void> {
    const routed = sandboxes.length > 0 ? [`${linkNames(instance).prefix}+`] : []
    const local = tunnels.length > 0 ? [...routed, `${linkPrefix(instance)}+`] : routed
    const hasIpv6 = tunnels.some(({ addresses }) => addresses.some((one) => isIPv6(one)))
    const wanted = JSON.stringify([local, hasIpv6])
    if (wanted === this.#opened) return
    await this.#hostPolicy.open({ local, routed }, hasIpv6 ? ['ipv4', 'ipv6'] : ['ipv4'])
    this.#opened = wanted
  }

  /** Declaring the table first makes `script` work whether or not it was there. */
  async #run(script: string): Promise<void> {
    const input = `table ${this.#table}\n${script}\n`
    await run(['nft', '--file', '-'], { kind: 'Network', input })
  }

  /** The rules hold without this, and a flow that falls silent expires by itself. */
  #tidy(work: Promise<void>): Promise<void> {
    return work.catch((err: unknown) => this.#log.debug({ err }, 'cannot forget stale flows'))
  }
}
