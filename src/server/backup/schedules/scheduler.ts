import { setTimeout as delay } from 'node:timers/promises'
import { untilAborted } from '../../../core/abort.ts'
import { CroftError } from '../../../core/error.ts'
import type { BackupParts } from '../backups.ts'
import type { JobRun } from '../job-run.ts'
import { findSchedule, listSchedules, scheduleOf } from './edit.ts'
import { t } from './messages.ts'
import { beginRun, endRun, followClockBack, mayBeAhead, oweRun } from './run-times.ts'
import type { Schedule } from './schedule.ts'

const MINUTE = 60_000
/** Timers count neither a suspension nor a change of the clock, so none runs for longer. */
const LOOK_INTERVAL = MINUTE
const RETRY_INTERVAL = MINUTE
/** One package that takes hours to load must not keep the others from their backup. */
const LOAD_PATIENCE = 5 * MINUTE

export interface SchedulerOptions {
  /** The body of a schedule's job. */
  work(run: JobRun, schedule: Schedule): Promise<void>
  /** Hears, once, that a run is due and no job can be made of it. */
  onStuck(name: string, error: CroftError): void
}

/** Starts the schedules that are due. It follows the state, whoever has changed that. */
export class Scheduler {
  readonly #parts: BackupParts
  readonly #options: SchedulerOptions
  readonly #closing = new AbortController()
  /** Each ends when the state has the end of the run. */
  readonly #running = new Map<string, Promise<void>>()
  /** When each schedule that could not be started was last tried. */
  readonly #stuck = new Map<string, number>()
  #timer: NodeJS.Timeout | undefined
  #lastLook: number | null = null
  #unwatch: (() => void) | null = null

  constructor(parts: BackupParts, options: SchedulerOptions) {
    this.#parts = parts
    this.#options = options
  }

  /** Returns at once. Runs that are owed begin when the services have loaded. */
  open(): void {
    void this.#servicesLoaded().then(() => {
      if (this.#closing.signal.aborted) return
      this.#unwatch = this.#parts.store.watch(
        (state) => state.public.backups.schedules,
        () => this.#lookIn(0),
      )
      this.#look()
    })
  }

  /** Starts nothing more. Resolves when the jobs, which `Jobs.close` cuts short, are accounted for. */
  async close(): Promise<void> {
    this.#closing.abort()
    this.#unwatch?.()
    clearTimeout(this.#timer)
    await Promise.all(this.#running.values())
  }

  /** Resolves to the id of the job. */
  async run(name: string): Promise<string> {
    const before = scheduleOf(this.#parts.store.state, name)
    if (this.#running.has(name)) {
      throw new CroftError('InvalidRequest', t('schedule.running', { name }))
    }
    const submitted = this.#submit(name, before)
    const accounted = submitted
      .then((id) => this.#seeThrough(name, id, before))
      .catch(() => oweRun(this.#parts.store, name, before))
      .catch((err: unknown) => this.#parts.log.warn({ name, err }, 'could not record a schedule'))
      .finally(() => {
        this.#running.delete(name)
        this.#lookIn(0)
      })
    this.#running.set(name, accounted)
    return submitted
  }

  async #submit(name: string, schedule: Schedule): Promise<string> {
    const { kind, targetId } = schedule
    const { store, jobs } = this.#parts
    await beginRun(store, name)
    const request = { kind, targetId, schedule: name, services: [] }
    const id = await jobs.submit(request, (run) => this.#options.work(run, schedule))
    this.#stuck.delete(name)
    return id
  }

  async #seeThrough(name: string, id: string, before: Schedule): Promise<void> {
    const { store, jobs, log } = this.#parts
    const { signal } = this.#closing
    const { status } = await jobs.wait(id, new AbortController().signal)
    if (signal.aborted && status === 'failed') return oweRun(store, name, before)
    // Until this is written the schedule looks due, and on a full disk it would run without pause.
    for (;;) {
      try {
        return await endRun(store, name)
      } catch (err) {
        log.warn({ name, err }, 'could not record the end of a scheduled run')
        await delay(RETRY_INTERVAL, null, { signal })
      }
    }
  }

  #look(): void {
    const { store, jobs, log } = this.#parts
    const now = Date.now()
    const isRestoring = jobs.unfinished.some(({ kind }) => kind === 'restore')
    const schedules = listSchedules(store.state)
    for (const { name, ...schedule } of schedules) {
      if (mayBeAhead(schedule, { now, lastLook: this.#lastLook })) {
        followClockBack(store, name).catch((err: unknown) => {
          log.warn({ name, err }, 'could not adjust a schedule to the clock')
        })
      }
      // One that has never run here may have come with that restore, which can take days.
      const isHeld = isRestoring && schedule.lastRun === null
      if (Date.parse(schedule.nextRun) <= now && !isHeld) this.#startDue(name)
    }
    for (const name of this.#stuck.keys()) {
      if (!findSchedule(store.state, name)) this.#stuck.delete(name)
    }
    this.#lastLook = now
    const waits = schedules.map(({ nextRun }) => Date.parse(nextRun) - now).filter((ms) => ms > 0)
    if (schedules.length > 0) this.#lookIn(Math.min(LOOK_INTERVAL, ...waits))
  }

  #startDue(name: string): void {
    const triedAt = this.#stuck.get(name) ?? -Infinity
    if (this.#running.has(name) || performance.now() - triedAt < RETRY_INTERVAL) return
    this.run(name).catch((error: unknown) => {
      if (this.#closing.signal.aborted) return
      if (!this.#stuck.has(name)) this.#options.onStuck(name, CroftError.from(error))
      this.#stuck.set(name, performance.now())
    })
  }

  #lookIn(milliseconds: number): void {
    if (!this.#unwatch || this.#closing.signal.aborted) return
    clearTimeout(this.#timer)
    this.#timer = setTimeout(() => this.#look(), milliseconds)
  }

  async #servicesLoaded(): Promise<void> {
    const { store, services } = this.#parts
    const ids = Object.keys(store.state.public.packageData)
    const loaded = Promise.all(ids.map((id) => services.get(id).loaded()))
    await untilAborted(loaded, AbortSignal.timeout(LOAD_PATIENCE)).catch(() => undefined)
  }
}
