import { existsSync } from 'node:fs'
import { mkdir, rm, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import type { Logger } from 'pino'
import type { StateStore } from '../../state/model.ts'
import type { Route } from '../host/survey.ts'
import type { Problem } from '../problems.ts'
import { allImported } from './imported.ts'
import type { Keeper } from './keeper.ts'
import { t } from './messages.ts'
import { gatewayPlan, type GatewayPlan } from './plan.ts'
import { gatewayProblems } from './problems.ts'

export interface GatewaysOptions {
  store: StateStore
  instance: string
  runDir: string
  log: Logger
}

/** Imported gateways, and the ways out of services. A server that has neither pays nothing for it. */
export class Gateways {
  readonly #options: GatewaysOptions
  /** Tells the next daemon that there may be links and rules. Like them, it goes with a reboot. */
  readonly #trace: string
  #keeper: Keeper | null = null
  #applied: string | null = null

  constructor(options: GatewaysOptions) {
    this.#options = options
    this.#trace = join(options.runDir, 'gateways')
  }

  plan(routes: Route[]): GatewayPlan {
    return gatewayPlan(this.#options.store.state, this.#options.instance, routes)
  }

  /** The firewall must have the chains of `plan` already. */
  async apply(plan: GatewayPlan, routes: Route[]): Promise<Problem[]> {
    const { store } = this.#options
    const isEmpty = plan.tunnels.length === 0 && plan.detours.length === 0
    if (isEmpty && !existsSync(this.#trace)) return []

    const inputs = JSON.stringify([plan, allImported(store.state)])
    const keeper = await this.#load(plan)
    if (inputs !== this.#applied) {
      await mkdir(dirname(this.#trace), { recursive: true })
      await writeFile(this.#trace, '')
      await keeper.apply(plan)
      this.#applied = keeper.failure === null ? inputs : null
    }
    if (keeper.failure !== null) {
      const text = t('gateway.routing-failed', { cause: keeper.failure })
      return [{ kind: 'gateway', packageId: null, text }]
    }
    if (isEmpty) await rm(this.#trace, { force: true })
    return gatewayProblems(store.state, routes)
  }

  /** Makes the next `apply` look at the links and routes, even if the plan is the same. */
  check(): void {
    this.#applied = null
  }

  async detach(): Promise<void> {
    await this.#keeper?.detach()
  }

  async stop(): Promise<void> {
    if (!existsSync(this.#trace)) return this.detach()
    await (await this.#load(this.plan([]))).stop()
    await rm(this.#trace, { force: true })
  }

  async #load(plan: GatewayPlan): Promise<Keeper> {
    const { Keeper } = await import('./keeper.ts')
    // What an earlier daemon has switched, it has seen to. What this one has, it still must.
    const earlier = existsSync(this.#trace) ? plan : { ...plan, detours: [] }
    return (this.#keeper ??= new Keeper(this.#options, earlier))
  }
}
