import { CroftError } from '../../../core/error.ts'
import { own } from '../../../core/own.ts'
import { pendingChecks } from '../../../package/abi/condition.ts'
import type { HealthResult, StatusInfo } from '../../../package/abi/status.ts'
import { describeChecks } from '../wait.ts'
import { t } from './messages.ts'

const SECOND = 1000
const MINUTE = 60 * SECOND

/** How long a service may take without showing progress, and how long with it. */
const DEADLINE = 10 * MINUTE
const LONGEST = 360 * MINUTE
/** Many programs upgrade their data at their first start, and answer no check meanwhile. */
const FAILURE_PATIENCE = MINUTE
/** Its checks must pass for this long on end, which a daemon that keeps crashing does not manage. */
const STEADY = 3 * SECOND
/** How long it is given to report a first check, by whether the version before it had any. */
const SILENCE = { expected: 10 * SECOND, unexpected: SECOND }
const MAX_RELAPSES = 3
const JUST_STARTED = MINUTE

/** A verdict that more time might have changed. */
export class OutOfTime extends CroftError {}

/**
 * One that has only just been started, as after a backup or a failed update, gets the benefit of
 * the doubt. Otherwise a second try at a bad update would go unchecked.
 */
export function countsAsHealthy(status: StatusInfo, now: number): boolean {
  if (status.desired.main === 'stopped' || status.error) return false
  const isNew = status.started === null || now - Date.parse(status.started) < JUST_STARTED
  const pending = pendingChecks(status).map(({ result }) => result)
  // The SDK shows a daemon as `waiting` while one that it needs is starting.
  const excused = isNew && pending.includes('starting') ? ['starting', 'waiting'] : []
  return pending.every((result) => excused.includes(result))
}

export interface Terms {
  hadChecks: boolean
  /** Replaces the deadline, and the patience with a check that fails. */
  timeout: number | null
}

/** Judges whether a service has turned healthy, from what it reports over time. */
export class Examiner {
  readonly deadline: number
  readonly #patience: number
  readonly #silence: number
  readonly #began: number
  #lastProgress: number
  #loading = ''
  #passingSince: number | null = null
  /** The checks that it had when last seen, if all of them passed. */
  #passed: string[] = []
  #relapses = 0
  /** When it was last seen, if a check failed then. */
  #seenFailing: number | null = null
  #failedFor = 0

  constructor({ hadChecks, timeout }: Terms, now: number) {
    this.deadline = timeout ?? DEADLINE
    this.#patience = timeout ?? FAILURE_PATIENCE
    this.#silence = hadChecks ? SILENCE.expected : SILENCE.unexpected
    this.#began = this.#lastProgress = now
  }

  /** True once it is healthy. Throws once it is clear that it will not be. */
  judge(status: StatusInfo, now: number): boolean {
    const pending = pendingChecks(status)
    this.#noteFailure(pending, now)
    if (status.desired.main === 'running' && status.started !== null && pending.length === 0) {
      return this.#isSteady(Object.keys(status.health), now)
    }

    // A check that is new, or that has more to load, is no sign of a crash.
    const fallen = this.#passed.map((id) => own(status.health, id)?.result)
    if (fallen.includes('failure') || fallen.includes('starting')) this.#relapses++
    this.#passed = []
    this.#passingSince = null
    this.#noteProgress(pending, now)
    this.#requireHope(pending, now)
    return false
  }

  overdue(milliseconds: number, pending: HealthResult[]): CroftError {
    const facts = { seconds: Math.round(milliseconds / SECOND), checks: describeChecks(pending) }
    return new OutOfTime('Timeout', t('trial.overdue', facts))
  }

  #isSteady(checks: string[], now: number): boolean {
    // The time before a check first reported is no time for which it has passed.
    if (this.#passingSince === null || checks.length > this.#passed.length) this.#passingSince = now
    this.#passed = checks
    return now - this.#passingSince >= (checks.length > 0 ? STEADY : this.#silence)
  }

  /** Spells of failure add up, since a daemon that crashes is `starting` again in between. */
  #noteFailure(pending: HealthResult[], now: number): void {
    this.#failedFor += now - (this.#seenFailing ?? now)
    this.#seenFailing = pending.some(({ result }) => result === 'failure') ? now : null
  }

  #noteProgress(pending: HealthResult[], now: number): void {
    const loading = describeChecks(pending.filter(({ result }) => result === 'loading'))
    if (loading === '' || loading === this.#loading) return
    this.#loading = loading
    this.#lastProgress = now
  }

  #requireHope(pending: HealthResult[], now: number): void {
    const failing = pending.filter(({ result }) => result === 'failure')
    if (this.#relapses >= MAX_RELAPSES) {
      throw new CroftError('Lxc', t('trial.unsteady', { checks: describeChecks(pending) }))
    }
    if (failing.length > 0 && this.#failedFor > this.#patience) {
      throw new OutOfTime('Lxc', t('trial.unhealthy', { checks: describeChecks(failing) }))
    }
    const elapsed = now - this.#began
    if (now - this.#lastProgress > this.deadline || elapsed > Math.max(LONGEST, this.deadline)) {
      throw this.overdue(elapsed, pending)
    }
  }
}
