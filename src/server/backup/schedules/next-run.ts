import { CroftError } from '../../../core/error.ts'
import { t } from './messages.ts'
import type { Schedule } from './schedule.ts'

/** croner would also take a nickname, or a date on which to run once. */
const FIVE_FIELDS = /^[^\s:]+( +[^\s:]+){4}$/

type Timing = Pick<Schedule, 'cron' | 'timeZone'>

/** The first time after `after` at which a schedule is due. Throws if it has none. */
export async function nextRunOf({ cron, timeZone }: Timing, after = new Date()): Promise<string> {
  requireTimeZone(timeZone)
  const { Cron } = await import('croner')
  // With this rule, `30 2,14 * * *` too runs once for each of its times when the clocks change.
  const options = { timezone: timeZone, mode: '5-part', fixedTimeRule: 'no-wildcard' } as const
  if (!FIVE_FIELDS.test(cron) || !Cron.validate(cron, options).valid) {
    throw new CroftError('InvalidRequest', t('schedule.bad-cron', { cron }))
  }
  const next = new Cron(cron, options).nextRun(after)
  if (!next) throw new CroftError('InvalidRequest', t('schedule.never', { cron }))
  return next.toISOString()
}

export function haveSameTimes(a: Timing, b: Timing): boolean {
  return a.cron === b.cron && a.timeZone === b.timeZone
}

function requireTimeZone(timeZone: string): void {
  try {
    new Intl.DateTimeFormat('en', { timeZone })
  } catch (cause) {
    throw new CroftError('InvalidRequest', t('schedule.bad-time-zone', { timeZone }), { cause })
  }
}
