import { CroftError } from '../../core/error.ts'
import type { Progress } from '../../package/abi/progress.ts'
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
