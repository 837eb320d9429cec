import type { Logger } from 'pino'
import { untilAborted } from '../../core/abort.ts'
import { CroftError } from '../../core/error.ts'
import { newGuid } from '../../core/ids.ts'
import { own } from '../../core/own.ts'
import type { Reserve } from '../reserve.ts'
import type { State, StateStore } from '../state/model.ts'
import { t } from './job-messages.ts'
import { conclude, creditSecured, JobRun, keepSecured, WAITING } from './job-run.ts'
import type { Job } from './job.ts'
import { t as targetText } from './targets/messages.ts'
import { Turns } from './turns.ts'

const MAX_UNFINISHED = 32
const MAX_FINISHED = 30
const PUBLISH_INTERVAL = 500

type Request = Pick<Job, 'kind' | 'targetId' | 'schedule'> & { services: readonly string[] }

interface Parts {
  store: StateStore
  log: Logger
  reserve?: Pick<Reserve, 'releaseIfFull'>
}

interface Live {
  job: Job
  cancel: AbortController
  ended: Promise<void>
}

/**
 * Runs backups, checks and restores: one at a time for each target, so that a target that hangs
 * holds up no other. A job is kept in memory until the state has its end, which a full disk can
 * delay, so whoever waits for it learns the truth.
 */
export class Jobs {
  readonly #store: StateStore
  readonly #log: Logger
  readonly #reserve: Parts['reserve']
  readonly #live = new Map<string, Live>()
  readonly #targets = new Turns()
  readonly #listeners = new Set<(job: Job) => void>()
  #timer: NodeJS.Timeout | null = null
  #closed = false

  constructor({ store, log, reserve }: Parts) {
    this.#reserve = reserve
    this.#store = store
    this.#log = log
  }

  /** Hears of every job that ends, also of those that `open` finds cut short. */
  onEnded(listener: (job: Job) => void): void {
    this.#listeners.add(listener)
  }

  /** Fails the jobs that the last daemon did not finish. */
  async open(): Promise<void> {
    for (const stored of Object.values(this.#store.state.public.backups.jobs)) {
      if (stored.endedAt !== null) continue
      const job = structuredClone(stored)
      creditSecured(job)
      this.#live.set(job.id, { job, cancel: new AbortController(), ended: Promise.resolve() })
      await this.#end(job, new CroftError('Backup', t('job.interrupted')))
    }
  }

  /** Resolves to the job's id once the state shows it. */
  async submit(
    { services, ...facts }: Request,
    work: (run: JobRun) => Promise<void>,
  ): Promise<string> {
    if (this.#closed) throw stopping()
    if (!own(this.#store.state.public.backups.targets, facts.targetId)) {
      throw new CroftError('NotFound', targetText('target.unknown', { id: facts.targetId }))
    }
    if (this.unfinished.length >= MAX_UNFINISHED) {
      throw new CroftError('RateLimited', t('job.too-many', { limit: MAX_UNFINISHED }))
    }
    const times = { startedAt: new Date().toISOString(), endedAt: null }
    const job: Job = { id: newGuid(), ...facts, ...WAITING, ...times, services: {} }
    const cancel = new AbortController()
    const run = new JobRun(job, cancel.signal, () => this.#publishSoon())
    run.expect(services)

    // A backup is the more urgent for a disk that is full.
    this.#reserve?.releaseIfFull()
    const recorded = this.#store.update((state) => record(state, job))
    const ended = recorded
      .then(() => this.#inTurn(run, work))
      .then(
        () => this.#end(job, null),
        (error: unknown) => this.#end(job, CroftError.from(cancel.signal.reason ?? error)),
      )
    this.#live.set(job.id, { job, cancel, ended })
    await recorded
    return job.id
  }

  get unfinished(): Job[] {
    return [...this.#live.values()].map(({ job }) => job).filter(({ endedAt }) => endedAt === null)
  }

  get(id: string): Job {
    const job = this.#live.get(id)?.job ?? own(this.#store.state.public.backups.jobs, id)
    if (!job) throw new CroftError('NotFound', t('job.unknown'))
    return job
  }

  /** The job when it has ended, however that was. */
  async wait(id: string, signal: AbortSignal): Promise<Job> {
    const job = this.get(id)
    await untilAborted(this.#live.get(id)?.ended ?? Promise.resolve(), signal)
    return job
  }

  cancel(id: string): void {
    if (this.get(id).endedAt !== null) throw new CroftError('InvalidRequest', t('job.ended'))
    this.#live.get(id)?.cancel.abort(new CroftError('Cancelled', t('job.cancelled')))
  }

  /** Waits until nothing else works at a target. Later jobs wait until the result is disposed of. */
  turnAt(targetId: string, signal: AbortSignal): Promise<Disposable> {
    return this.#targets.take(targetId, signal)
  }

  /** Cuts every job short, and waits until each has put its services back. */
  async close(): Promise<void> {
    this.#closed = true
    const live = [...this.#live.values()]
    for (const { cancel } of live) cancel.abort(stopping())
    await Promise.all(live.map(({ ended }) => ended))
    clearTimeout(this.#timer ?? undefined)
  }

  async #inTurn(run: JobRun, work: (run: JobRun) => Promise<void>): Promise<void> {
    using _turn = await this.turnAt(run.job.targetId, run.signal)
    run.job.status = 'running'
    this.#publishSoon()
    await work(run)
  }

  async #end(job: Job, failure: CroftError | null): Promise<void> {
    conclude(job, failure)
    // The full disk that has failed a job must not also keep that from being recorded and reported.
    this.#reserve?.releaseIfFull()
    await this.#publish()
    for (const listener of this.#listeners) listener(job)
  }

  #publishSoon(): void {
    if (this.#closed) return
    this.#timer ??= setTimeout(() => {
      this.#timer = null
      void this.#publish()
    }, PUBLISH_INTERVAL)
  }

  async #publish(): Promise<void> {
    const jobs = [...this.#live.values()].map(({ job }) => structuredClone(job))
    try {
      await this.#store.update((state) => jobs.forEach((job) => record(state, job)))
      for (const { id, endedAt } of jobs) if (endedAt !== null) this.#live.delete(id)
    } catch (err) {
      this.#log.debug({ err }, 'could not record a backup job')
      this.#publishSoon()
    }
  }
}

function record({ public: { backups } }: State, job: Job): void {
  const copy = structuredClone(job)
  const stored = own(backups.jobs, job.id)
  if (stored) keepSecured(copy, stored)
  backups.jobs[job.id] = copy
  const finished = Object.values(backups.jobs)
    .flatMap(({ id, endedAt }) => (endedAt === null ? [] : [{ id, endedAt }]))
    .sort((a, b) => b.endedAt.localeCompare(a.endedAt))
  for (const { id } of finished.slice(MAX_FINISHED)) delete backups.jobs[id]
}

/** Not a cancellation: nobody chose to go without this backup, so it is reported as failed. */
function stopping(): CroftError {
  return new CroftError('Backup', t('job.interrupted'))
}
