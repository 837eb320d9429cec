import { isDeepStrictEqual } from 'node:util'
import type { Logger } from 'pino'
import { CroftError } from '../../../core/error.ts'
import { run } from '../../../core/run.ts'
import { WireguardDevice } from '../../../core/wireguard/device.ts'
import type { StateStore } from '../../state/model.ts'
import { Passes } from '../passes.ts'
import { Connection, type Finding } from './connection.ts'
import { allImported, findImported, type Imported } from './imported.ts'
import { gatewayId, linkOf, MAX_GATEWAYS } from './numbers.ts'
import type { GatewayPlan } from './plan.ts'
import { applyRouting } from './routing.ts'

/** Milliseconds. Someone is likely to be watching a gateway that has just begun to connect. */
const EAGER = { interval: 250, duration: 6000 }

export interface KeeperOptions {
  store: StateStore
  instance: string
  log: Logger
}

/** Keeps the gateways' links and routes as the plan says, and writes down how the gateways are. */
export class Keeper {
  /** Why the latest pass could not put them in place. */
  failure: string | null = null
  readonly #options: KeeperOptions
  readonly #passes = new Passes(() => this.#pass())
  readonly #connections = new Map<string, Connection>()
  #plan: GatewayPlan
  /** The gateways whose links the firewall is ready for. */
  #gateways: Imported[] = []
  #timer: NodeJS.Timeout | undefined

  constructor(options: KeeperOptions, plan: GatewayPlan) {
    this.#options = options
    this.#plan = plan
  }

  /** The firewall must have the chains of `plan` already. */
  async apply(plan: GatewayPlan): Promise<void> {
    const { store, instance } = this.#options
    const earlier = this.#plan
    this.#plan = plan
    this.#gateways = allImported(store.state).filter(({ id }) =>
      plan.tunnels.some(({ link }) => link === linkOf(instance, id)),
    )
    await this.#passes.request()
    for (const address of switched(earlier, plan)) await this.#endFlowsOf(address)
  }

  async detach(): Promise<void> {
    await this.#passes.close()
    clearTimeout(this.#timer)
  }

  async stop(): Promise<void> {
    await this.detach()
    this.#plan = { ...this.#plan, tunnels: [], detours: [], machine: null }
    this.#gateways = []
    await this.#keep()
  }

  async #pass(): Promise<void> {
    clearTimeout(this.#timer)
    this.failure = await this.#keep().then(
      () => null,
      (error: unknown) => CroftError.from(error).message,
    )
    const isWatched = allImported(this.#options.store.state).some(
      ({ info }) =>
        info.status === 'connecting' && Date.now() - Date.parse(info.since) < EAGER.duration,
    )
    if (isWatched)
      this.#timer = setTimeout(() => void this.#passes.request(), EAGER.interval).unref()
  }

  async #keep(): Promise<void> {
    const [plan, gateways] = [this.#plan, this.#gateways]
    const { instance } = this.#options
    await this.#removeOutdated(gateways)
    const findings = await Promise.all(
      gateways.map(async (gateway) => {
        const connection =
          this.#connections.get(gateway.id) ??
          new Connection(gateway, instance, () => void this.#passes.request())
        this.#connections.set(gateway.id, connection)
        return [gateway, await connection.tend()] as const
      }),
    )
    await applyRouting(plan)
    for (const [gateway, finding] of findings) await this.#record(gateway, finding)
  }

  /** A gateway with a new file gets a new link, so that the old session cannot speak for it. */
  async #removeOutdated(gateways: Imported[]): Promise<void> {
    for (let number = 1; number <= MAX_GATEWAYS; number++) {
      const id = gatewayId(number)
      const wanted = gateways.find((gateway) => gateway.id === id)
      const kept = this.#connections.get(id)?.gateway
      if (wanted && (!kept || isSame(kept, wanted))) continue
      const device = new WireguardDevice(linkOf(this.#options.instance, id))
      if (kept || device.exists()) await device.remove()
      this.#connections.delete(id)
    }
  }

  async #record(gateway: Imported, finding: Finding): Promise<void> {
    const { store } = this.#options
    const info = findImported(store.state, gateway.id)?.info
    // Only an answer ends being down. Each new attempt would tell the owner once more.
    const isRetrying = info?.status === 'down' && finding.status === 'connecting'
    const news = isRetrying ? { ...finding, status: info.status, problem: info.problem } : finding
    if (!info || isDeepStrictEqual(info, { ...info, ...news })) return
    await store.update((draft) => {
      const current = findImported(draft, gateway.id)
      if (!current || !isSame(current, gateway)) return
      if (current.info.status !== news.status) current.info.since = new Date().toISOString()
      Object.assign(current.info, news)
    })
  }

  /** Translated for the old way, they could go on receiving by it for as long as they send nothing. */
  async #endFlowsOf(address: string): Promise<void> {
    // It also fails when there is none.
    await run(['conntrack', '--delete', '--orig-src', address, '--src-nat']).catch((err: unknown) =>
      this.#options.log.debug({ err }, 'no flows were ended'),
    )
  }
}

function isSame(a: Imported, b: Imported): boolean {
  return a.info.type === b.info.type && JSON.stringify(a.config) === JSON.stringify(b.config)
}

/** The sandboxes whose way out differs between two plans. */
function switched(before: GatewayPlan, after: GatewayPlan): string[] {
  const gatewayOf = ({ detours }: GatewayPlan, address: string): string | undefined =>
    detours.find((detour) => detour.address === address)?.gateway
  const addresses = new Set([...before.detours, ...after.detours].map(({ address }) => address))
  return [...addresses].filter(
    (address) => gatewayOf(before, address) !== gatewayOf(after, address),
  )
}
