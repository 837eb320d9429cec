import type { RestorePoint } from '../point.ts'
import type { Retention } from './schedule.ts'

const DAY = 24 * 60 * 60_000

export interface RetentionRule {
  serverId: string
  schedule: string
  retention: Retention
  timeZone: string
  /** Those that have just been backed up. Null is the settings of a server without services. */
  services: readonly (string | null)[]
  now: Date
}

/** The restore points that a schedule no longer keeps. */
export function expiredPoints(
  points: readonly RestorePoint[],
  { serverId, schedule, retention, timeZone, services, now }: RetentionRule,
): RestorePoint[] {
  const dayOf = calendarOf(timeZone)
  const own = points
    .filter((point) => point.server.id === serverId && point.schedule === schedule)
    // Those of a clock that was ahead would pass for the newest, and push out the ones that are.
    .filter(({ time }) => Date.parse(time) <= now.getTime())
    .sort((a, b) => Date.parse(b.time) - Date.parse(a.time) || (a.id < b.id ? -1 : 1))

  return [...new Set(services)].flatMap((id) => {
    const history = own.filter(({ service }) => (service?.id ?? null) === id)
    const kept = new Set([
      ...history.slice(0, Math.max(retention.last, 1)),
      ...newestOfEach(history, retention.daily, (time) => dayOf(time).getTime()),
      ...newestOfEach(history, retention.weekly, (time) => mondayOf(dayOf(time))),
      ...newestOfEach(history, retention.monthly, (time) => dayOf(time).setUTCDate(1)),
    ])
    return history.filter((point) => !kept.has(point))
  })
}

/** Only periods that have a point count, so a server that was off for a month loses nothing by it. */
function newestOfEach(
  newestFirst: readonly RestorePoint[],
  count: number,
  periodOf: (time: string) => number,
): RestorePoint[] {
  const periods = Map.groupBy(newestFirst, ({ time }) => periodOf(time))
  return [...periods.values()].slice(0, count).flatMap((points) => points.slice(0, 1))
}

/** Gives the date that a time has in the zone, as midnight in UTC, where all days are equally long. */
function calendarOf(timeZone: string): (time: string) => Date {
  const fields = { year: 'numeric', month: 'numeric', day: 'numeric' } as const
  const format = new Intl.DateTimeFormat('en', { timeZone, ...fields })
  return (time) => {
    const parts = format.formatToParts(new Date(time))
    const field = (name: string): number => Number(parts.find(({ type }) => type === name)?.value)
    return new Date(Date.UTC(field('year'), field('month') - 1, field('day')))
  }
}

function mondayOf(day: Date): number {
  return day.getTime() - ((day.getUTCDay() + 6) % 7) * DAY
}
