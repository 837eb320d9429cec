import { CroftError } from '../../core/error.ts'
import type { Retention } from '../../server/backup/schedules/schedule.ts'
import { t } from './plan-messages.ts'

const WEEKDAYS = ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday']
/** Every month has these. */
const LAST_COMMON_DAY = 28

export interface When {
  hourly?: boolean
  daily?: string
  weekly?: string
  monthly?: string
  cron?: string
}

export interface Keep {
  keepLast?: number
  keepDaily?: number
  keepWeekly?: number
  keepMonthly?: number
}

/** The cron expression that the options mean. */
export function cronOf({ hourly, daily, weekly, monthly, cron }: When): string {
  const [chosen, ...others] = [
    hourly ? '0 * * * *' : undefined,
    daily === undefined ? undefined : dailyCron(daily),
    weekly === undefined ? undefined : weeklyCron(weekly),
    monthly === undefined ? undefined : monthlyCron(monthly),
    cron,
  ].filter((expression) => expression !== undefined)
  if (chosen !== undefined && others.length === 0) return chosen
  throw new CroftError('InvalidRequest', t('schedule.one-time'))
}

export function retentionOf(keep: Keep): Retention | null {
  const { keepLast, keepDaily, keepWeekly, keepMonthly } = keep
  if ((keepLast ?? keepDaily ?? keepWeekly ?? keepMonthly) === undefined) return null
  return {
    last: keepLast ?? 0,
    daily: keepDaily ?? 0,
    weekly: keepWeekly ?? 0,
    monthly: keepMonthly ?? 0,
  }
}

function weeklyCron(text: string): string {
  const [, name = '', time = ''] = /^([a-z]{3,})@(.*)$/.exec(text.toLowerCase()) ?? []
  const day = WEEKDAYS.findIndex((weekday) => weekday.startsWith(name))
  const clock = clockOf(time)
  if (day >= 0 && clock) return `${clock} * * ${day}`
  throw malformed('--weekly', text, 'sun@03:00')
}

function monthlyCron(text: string): string {
  const [, digits = '', time = ''] = /^(\d\d?)@(.*)$/.exec(text) ?? []
  const day = Number(digits)
  const clock = clockOf(time)
  if (day < 1 || !clock) throw malformed('--monthly', text, '1@03:00')
  if (day <= LAST_COMMON_DAY) return `${clock} ${day} * *`
  throw new CroftError('InvalidRequest', t('schedule.late-day', { last: LAST_COMMON_DAY }))
}

function dailyCron(text: string): string {
  const clock = clockOf(text)
  if (clock) return `${clock} * * *`
  throw malformed('--daily', text, '03:00')
}

/** The first two fields of a cron expression. */
function clockOf(text: string): string | null {
  const [, hour, minute] = /^([01]?\d|2[0-3]):([0-5]\d)$/.exec(text) ?? []
  return hour === undefined ? null : `${Number(minute)} ${Number(hour)}`
}

function malformed(option: string, text: string, example: string): CroftError {
  return new CroftError('InvalidRequest', t('schedule.malformed', { option, text, example }))
}
