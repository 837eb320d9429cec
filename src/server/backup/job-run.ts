import { CroftError } from '../../core/error.ts'
import { own } from '../../core/own.ts'
import type { Progress } from '../../package/abi/progress.ts'
import type { State } from '../state/model.ts'
import type { Job, Phase, ServiceResult } from './job.ts'

const MAX_ERROR_LENGTH = 2000

export type Report = (phase: Phase, progress?: Progress) => void

type Outcome = Partial<Pick<ServiceResult, 'point' | 'added' | 'reached'>>

/** A job as the code that does it sees it: a signal to stop, and where to say how it is going. */
export class JobRun {
  readonly job: Job
  readonly signal: AbortSignal
  readonly #onChange: () => void

  constructor(job: Job, signal: AbortSignal, onChange: () => void) {
    this.job = job
    this.signal = signal
    this.#onChange = onChange
  }

  /** For work that concerns no single service. */
  readonly report: Report = (phase, progress = false) => this.#set(this.job, { phase, progress })

  /** Shows services as waiting. One whose turn never comes ends as the job does. */
  expect(ids: readonly string[]): void {
    for (const id of ids) this.#resultOf(id)
    this.#onChange()
  }

  /** Does one service's part, and records how it ended. A failure does not stop the others. */
  async serve(id: string, work: (report: Report) => Promise<Outcome>): Promise<void> {
    this.signal.throwIfAborted()
    const result = this.#resultOf(id)
    this.#set(this.job, { phase: null, progress: null })
    this.#set(result, { status: 'running' })
    const report: Report = (phase, progress = false) => {
      if (result.status === 'running') this.#set(result, { phase, progress })
    }
    try {
      const outcome = await work(report)
      this.#set(result, { ...outcome, status: 'succeeded', phase: null, progress: null })
    } catch (error) {
      this.#set(result, endingOf(this.signal.aborted ? this.signal.reason : error))
    }
  }

  /**
   * For the very update of the state that makes a service's part final. Should the daemon die
   * before `serve` has ended, the next one then knows that this part has not failed.
   */
  secure(state: State, id: string, outcome: Outcome): void {
    const stored = own(state.public.backups.jobs, this.job.id)
    if (stored) stored.services[id] = { ...this.#resultOf(id), ...outcome }
  }

  #resultOf(id: string): ServiceResult {
    const { services } = this.job
    const known = Object.hasOwn(services, id) ? services[id] : undefined
    return known ?? (services[id] = { ...WAITING, point: null, added: null, reached: null })
  }

  #set<T extends object>(work: T, change: Partial<NoInfer<T>>): void {
    Object.assign(work, change)
    this.#onChange()
  }
}

export const WAITING = { status: 'waiting', phase: null, progress: null, error: null } as const

/** Takes over what `JobRun.secure` has put into the stored job, which the running one lacks. */
export function keepSecured(job: Job, stored: Job): void {
  for (const [id, result] of Object.entries(job.services)) {
    const known = own(stored.services, id)
    if (result.status !== 'running' || !known?.point) continue
    result.point = { ...known.point }
    result.added = known.added
  }
}

/** For a job that a crash has cut short. */
export function creditSecured(job: Job): void {
  for (const result of Object.values(job.services)) {
    if (result.status !== 'running' || !result.point) continue
    Object.assign(result, { status: 'succeeded', phase: null, progress: null })
  }
}

/** Gives a job its last status. `failure` is what ended it early, if anything did. */
export function conclude(job: Job, failure: CroftError | null): void {
  const results = Object.values(job.services)
  if (failure) {
    const unfinished = results.filter(({ status }) => status === 'waiting' || status === 'running')
    for (const work of [job, ...unfinished]) Object.assign(work, endingOf(failure))
  }
  const statuses = [job, ...results].map(({ status }) => status)
  const worst = (['failed', 'cancelled'] as const).find((status) => statuses.includes(status))
  Object.assign(job, { status: worst ?? 'succeeded', phase: null, progress: null })
  job.endedAt = new Date().toISOString()
}

function endingOf(error: unknown): Pick<Job, 'status' | 'phase' | 'progress' | 'error'> {
  const { kind, message } = CroftError.from(error)
  const status = kind === 'Cancelled' ? 'cancelled' : 'failed'
  return { status, phase: null, progress: null, error: message.slice(0, MAX_ERROR_LENGTH) }
}
