import type { StateStore } from '../../state/model.ts'
import { findSchedule, scheduleOf } from './edit.ts'
import { haveSameTimes, nextRunOf } from './next-run.ts'
import type { Schedule } from './schedule.ts'

const DAY = 24 * 60 * 60_000
/** A clock that goes back by less repeats no run. By more, it was wrong before. */
const CLOCK_TOLERANCE = DAY

type Times = Pick<Schedule, 'lastRun' | 'nextRun'>

/**
 * `nextRun` moves on only when a run has ended, so one that a crash cuts short is still owed. The
 * second attempt moves it on beforehand, in case it is the run that brings the server down.
 */
export async function beginRun(store: StateStore, name: string): Promise<void> {
  const { lastRun, nextRun } = scheduleOf(store.state, name)
  if (lastRun !== null && Date.parse(lastRun) >= Date.parse(nextRun)) await endRun(store, name)
  await store.update((state) => {
    scheduleOf(state, name).lastRun = new Date().toISOString()
  })
}

/** Whatever fell due up to now is dealt with: runs do not pile up behind a slow one. */
export function endRun(store: StateStore, name: string): Promise<void> {
  const now = new Date()
  return withNextRun(store, name, now, (schedule, next) => {
    if (Date.parse(schedule.nextRun) <= now.getTime()) schedule.nextRun = next
  })
}

/** For a run that a shutdown cut short, or that never began. It does not count as an attempt. */
export function oweRun(store: StateStore, name: string, before: Schedule): Promise<void> {
  return store.update((state) => {
    const schedule = findSchedule(state, name)
    if (!schedule || !haveSameTimes(schedule, before)) return
    Object.assign(schedule, { lastRun: before.lastRun, nextRun: before.nextRun })
  })
}

/** Whether `nextRun` may have come from a clock that was ahead. This needs no calendar loaded. */
export function mayBeAhead(
  { lastRun }: Times,
  { now, lastLook }: { now: number; lastLook: number | null },
): boolean {
  const lastSeen = lastLook ?? (lastRun === null ? Infinity : Date.parse(lastRun))
  return lastSeen - now > CLOCK_TOLERANCE
}

export async function followClockBack(store: StateStore, name: string): Promise<void> {
  const now = new Date()
  const found = scheduleOf(store.state, name)
  const latest = await nextRunOf(found, new Date(now.getTime() + CLOCK_TOLERANCE))
  await withNextRun(store, name, now, (schedule, next) => {
    if (Date.parse(schedule.nextRun) > Date.parse(latest)) schedule.nextRun = next
    if (Date.parse(schedule.lastRun ?? '') > now.getTime()) schedule.lastRun = null
  })
}

/** Changes nothing if the schedule is removed, or given other times, before the calendar has loaded. */
async function withNextRun(
  store: StateStore,
  name: string,
  now: Date,
  change: (schedule: Times, next: string) => void,
): Promise<void> {
  const found = findSchedule(store.state, name)
  if (!found) return
  // Its times were sound when they were set. If they no longer are, backups must not end with that.
  const next = await nextRunOf(found, now).catch(() => new Date(now.getTime() + DAY).toISOString())
  await store.update((state) => {
    const schedule = findSchedule(state, name)
    if (schedule && haveSameTimes(schedule, found)) change(schedule, next)
  })
}
