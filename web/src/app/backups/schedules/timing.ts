import { CroftError } from '#src/core/error'
import { languageTag } from '../../i18n/format.ts'
import { filled } from '../typed.ts'
import { t } from './messages.ts'

export const RHYTHMS = ['hourly', 'daily', 'weekly', 'cron'] as const

/** When a schedule runs, as the form asks for it. Each rhythm uses only some of the fields. */
export interface Timing {
  rhythm: (typeof RHYTHMS)[number]
  /** Such as `03:00`. */
  time: string
  /** From 0 for Sunday, as in cron. */
  weekday: number
  cron: string
}

const HOURLY = '0 * * * *'

/** An expression that no simpler rhythm says exactly stays an expression. */
export function timingOf(cron: string): Timing {
  const usual = { time: '03:00', weekday: 0, cron }
  if (cron === HOURLY) return { ...usual, rhythm: 'hourly' }
  const [, minute, hour, weekday] = /^(\d\d?) (\d\d?) \* \* ([0-7*])$/.exec(cron) ?? []
  if (!minute || !hour) return { ...usual, rhythm: 'cron' }
  const time = `${hour.padStart(2, '0')}:${minute.padStart(2, '0')}`
  return weekday === '*'
    ? { ...usual, rhythm: 'daily', time }
    : { ...usual, rhythm: 'weekly', time, weekday: Number(weekday) % 7 }
}

export function cronOf({ rhythm, time, weekday, cron }: Timing): string {
  if (rhythm === 'cron') return filled(cron, t('schedule.expression'))
  if (rhythm === 'hourly') return HOURLY
  const [, hour, minute] = /^([01]?\d|2[0-3])[:.]([0-5]\d)$/.exec(time.trim()) ?? []
  if (!hour || !minute) throw new CroftError('InvalidRequest', t('schedule.bad-time'))
  return `${Number(minute)} ${Number(hour)} * * ${rhythm === 'weekly' ? weekday : '*'}`
}

export function describeTiming(cron: string): string {
  const { rhythm, time, weekday } = timingOf(cron)
  if (rhythm === 'daily') return t('schedule.daily-at', { time })
  if (rhythm === 'weekly') return t('schedule.weekly-at', { day: weekdayName(weekday), time })
  return rhythm === 'hourly' ? t('schedule.hourly') : `${t('schedule.cron')} ${cron}`
}

export function weekdayName(weekday: number): string {
  const sunday = 4
  return new Date(1970, 0, sunday + weekday).toLocaleDateString(languageTag(), { weekday: 'long' })
}
