import { isDeepStrictEqual } from 'node:util'
import type { Logger } from 'pino'
import { CroftError } from '../../core/error.ts'
import type { PeerStatus } from '../../core/wireguard/status.ts'
import { Programs } from '../../server/network/host/sockets.ts'
import { Passes } from '../../server/network/passes.ts'
import type { Problem, TunnelState, TunnelStore } from '../state.ts'
import { linkName } from './link.ts'
import { surveyMachine, type Machine } from './machine.ts'
import { t } from './messages.ts'
import { planFor } from './plan.ts'
import { Wiring } from './wiring.ts'

/** How often the machine is looked at for what has changed behind the tunnel's back. */
const CHECK_INTERVAL = 10_000

interface Parts {
  store: TunnelStore
  log: Logger
  instance: string
  httpsPort: number
  /** Hears of each pass, with the state up to date. */
  onPass: (machine: Machine) => Promise<void>
}

/** Keeps the machine in step with the state, and writes back what stands in the way. */
export class Router {
  readonly #parts: Parts
  readonly #wiring: Wiring
  readonly #programs = new Programs()
  readonly #passes = new Passes(() => this.#pass())
  #failure: CroftError | null = null
  #timer: NodeJS.Timeout | undefined

  constructor(parts: Parts) {
    this.#parts = parts
    this.#wiring = new Wiring(parts)
  }

  /** Takes over whatever an earlier daemon has left running. */
  async start(): Promise<void> {
    await this.#passes.request()
    if (this.#failure) throw this.#failure
    this.#timer = setInterval(() => void this.#passes.request(), CHECK_INTERVAL)
  }

  /** Changes the state, and resolves when the change is in force. */
  async change<Result>(recipe: (state: TunnelState, machine: Machine) => Result): Promise<Result> {
    const machine = await this.survey()
    const result = await this.#parts.store.update((state) => recipe(state, machine))
    await this.#passes.request()
    if (this.#failure) throw new CroftError('Network', notApplied(this.#failure).message)
    return result
  }

  survey(): Promise<Machine> {
    const { store, instance, httpsPort } = this.#parts
    const own = { link: linkName(instance), wgPort: store.state.public.wg.port, httpsPort }
    return surveyMachine(own, this.#programs)
  }

  peers(): Promise<PeerStatus[]> {
    return this.#wiring.link.peers()
  }

  /** Leaves the link and the rules to the next daemon. */
  async detach(): Promise<void> {
    clearInterval(this.#timer)
    await this.#passes.close()
    await this.#wiring.detach()
  }

  async stop(): Promise<void> {
    await this.detach()
    await this.#wiring.remove()
  }

  async #pass(): Promise<void> {
    const { store, log, httpsPort, onPass } = this.#parts
    try {
      const machine = await this.survey()
      const { state } = store
      const plan = planFor(state, machine)
      await this.#wiring.apply(state, plan, machine, httpsPort)
      await this.#report(plan.endpoint, plan.problems)
      await onPass(machine)
      this.#failure = null
    } catch (err) {
      const failure = CroftError.from(err, 'Network')
      if (failure.message !== this.#failure?.message)
        log.error({ err }, 'cannot apply the settings')
      this.#failure = failure
      const { wg, problems } = store.state.public
      const others = problems.filter(({ kind }) => kind !== 'machine')
      // The disk may be what has failed.
      await this.#report(wg.endpoint, [...others, notApplied(failure)]).catch(() => undefined)
    }
  }

  async #report(endpoint: string | null, problems: Problem[]): Promise<void> {
    const { store } = this.#parts
    const shown = store.state.public
    if (shown.wg.endpoint === endpoint && isDeepStrictEqual(shown.problems, problems)) return
    await store.update((state) => {
      state.public.wg.endpoint = endpoint
      state.public.problems = problems
    })
  }
}

function notApplied({ message }: CroftError): Problem {
  return { kind: 'machine', message: t('router.not-applied', { reason: message }) }
}
