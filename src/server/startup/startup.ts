import { CroftError } from '../../core/error.ts'
import type { FullProgress } from '../../package/abi/progress.ts'
import type { AdminPorts } from '../network/state.ts'
import { diagnosisOf, type Diagnosis } from './diagnosis.ts'
import { t } from './messages.ts'

export const STATES = ['initializing', 'running', 'error'] as const

const PHASES = ['state', 'machine', 'network', 'takeover', 'recovery'] as const

type Phase = (typeof PHASES)[number]

/** How one start of the server is going. Anyone may ask, so it knows nothing of services. */
export class Startup {
  /** The admin ports, once the state has told them. */
  adminPorts: AdminPorts | null = null
  /** The root certificate, once it has been read. */
  rootPem: string | null = null
  /** Set by a process that stays after a failure. It may throw the reason not to try. */
  onRetry: (() => Promise<void> | void) | null = null
  readonly #ended = Promise.withResolvers<undefined>()
  #phase: Phase = PHASES[0]
  #state: (typeof STATES)[number] = 'initializing'
  #failure: { error: CroftError; time: string } | null = null

  get state(): (typeof STATES)[number] {
    return this.#state
  }

  /** Resolves when the server runs or has failed. */
  get ended(): Promise<void> {
    return this.#ended.promise
  }

  get progress(): FullProgress {
    const total = PHASES.length
    const done = this.#state === 'running' ? total : PHASES.indexOf(this.#phase)
    const phases = PHASES.map((phase, index) => ({
      name: t(`startup.phase.${phase}`),
      progress: index > done ? null : index < done,
    }))
    return { overall: done === total || { done, total, units: 'steps' }, phases }
  }

  get diagnosis(): Diagnosis | null {
    if (!this.#failure) return null
    const { error, time } = this.#failure
    return { ...diagnosisOf(error), time, canRetry: this.onRetry !== null }
  }

  /** Ends the phases before this one. */
  enter(phase: Phase): void {
    this.#phase = phase
  }

  finish(): void {
    this.#state = 'running'
    this.#ended.resolve(undefined)
  }

  fail(error: unknown): void {
    this.#state = 'error'
    this.#failure = { error: CroftError.from(error), time: new Date().toISOString() }
    this.#ended.resolve(undefined)
  }

  async retry(): Promise<void> {
    if (!this.onRetry) throw new CroftError('InvalidRequest', t('startup.no-retry'))
    await this.onRetry()
  }
}
