import { CroftError } from '../../../core/error.ts'
import { own } from '../../../core/own.ts'
import { entryOf } from '../../services/state.ts'
import type { State, StateStore } from '../../state/model.ts'
import { t as targetText } from '../targets/messages.ts'
import type { ScheduleInput } from './input.ts'
import { t } from './messages.ts'
import { haveSameTimes, nextRunOf } from './next-run.ts'
import { MAX_SCHEDULES, type Schedule } from './schedule.ts'

export function findSchedule(state: State, name: string): Schedule | undefined {
  return own(state.public.backups.schedules, name)
}

export function scheduleOf(state: State, name: string): Schedule {
  const schedule = findSchedule(state, name)
  if (!schedule) throw new CroftError('NotFound', t('schedule.unknown', { name }))
  return schedule
}

export function listSchedules(state: State): (Schedule & { name: string })[] {
  return Object.entries(state.public.backups.schedules)
    .map(([name, schedule]) => ({ name, ...schedule }))
    .sort((a, b) => (a.name < b.name ? -1 : 1))
}

/** Makes a schedule, or replaces the one of this name. */
export async function setSchedule(
  store: StateStore,
  { name, ...plan }: ScheduleInput,
): Promise<Schedule & { name: string }> {
  if (plan.kind === 'verify' && plan.retention) {
    throw new CroftError('InvalidRequest', t('schedule.verify-keeps'))
  }
  const nextRun = await nextRunOf(plan)
  await store.update((state) => {
    const { schedules, targets } = state.public.backups
    const earlier = findSchedule(state, name)
    if (!own(targets, plan.targetId)) {
      throw new CroftError('NotFound', targetText('target.unknown', { id: plan.targetId }))
    }
    for (const id of plan.packageIds ?? []) {
      if (!earlier?.packageIds?.includes(id)) entryOf(state, id)
    }
    if (!earlier && Object.keys(schedules).length >= MAX_SCHEDULES) {
      throw new CroftError('InvalidRequest', t('schedule.too-many', { limit: MAX_SCHEDULES }))
    }
    schedules[name] = {
      ...plan,
      lastRun: earlier?.lastRun ?? null,
      // A run that is owed stays owed, unless the times are others now.
      nextRun: earlier && haveSameTimes(earlier, plan) ? earlier.nextRun : nextRun,
    }
  })
  return { name, ...scheduleOf(store.state, name) }
}

export function removeSchedule(store: StateStore, name: string): Promise<void> {
  return store.update((state) => {
    scheduleOf(state, name)
    delete state.public.backups.schedules[name]
  })
}
