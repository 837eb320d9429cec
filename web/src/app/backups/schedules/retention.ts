import { CroftError } from '#src/core/error'
import type { Retention } from '#src/server/backup/schedules/schedule'
import { formatList } from '../../i18n/format.ts'
import { wholeNumber } from '../typed.ts'
import { t } from './messages.ts'

export const RULES = ['last', 'daily', 'weekly', 'monthly'] as const

export const USUAL_RETENTION: Retention = { last: 3, daily: 7, weekly: 4, monthly: 6 }

export type TypedRetention = Record<keyof Retention, string>

export function typedRetention(retention: Retention): TypedRetention {
  return byRule((rule) => String(retention[rule]))
}

export function retentionOf(typed: TypedRetention): Retention {
  const retention = byRule((rule) => wholeNumber(typed[rule].trim() || '0', t(`retention.${rule}`)))
  if (RULES.some((rule) => retention[rule] > 0)) return retention
  throw new CroftError('InvalidRequest', t('retention.nothing'))
}

export function describeRetention(retention: Retention | null): string {
  if (retention === null) return t('retention.everything')
  const rules = RULES.filter((rule) => retention[rule] > 0).map((rule) =>
    t(`retention.${rule}-count`, { count: retention[rule] }),
  )
  return t('retention.keeps', { rules: formatList(rules) })
}

function byRule<Value>(valueOf: (rule: keyof Retention) => Value): Record<keyof Retention, Value> {
  return {
    last: valueOf('last'),
    daily: valueOf('daily'),
    weekly: valueOf('weekly'),
    monthly: valueOf('monthly'),
  }
}
