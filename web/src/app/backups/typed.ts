import { CroftError } from '#src/core/error'
import { ID_PATTERN } from '#src/core/id-pattern'
import { t } from './messages.ts'

/** What was typed into a field that must not be empty. `field` is its label. */
export function filled(text: string, field: string): string {
  if (text.trim() === '') throw new CroftError('InvalidRequest', t('backups.missing', { field }))
  return text.trim()
}

/** Of a target or a schedule. */
export function nameOf(text: string): string {
  const name = filled(text, t('backups.name'))
  if (!ID_PATTERN.test(name)) throw new CroftError('InvalidRequest', t('backups.bad-name'))
  return name
}

export function wholeNumber(text: string, field: string): number {
  if (/^\d+$/.test(text.trim())) return Number(text)
  throw new CroftError('InvalidRequest', t('backups.not-a-number', { field }))
}
