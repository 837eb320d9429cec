import { CroftError } from '#src/core/error'
import { t } from './messages.ts'

/** What was typed into a field that must not be empty. `field` is its label. */
export function filled(text: string, field: string): string {
  if (text.trim() === '') throw new CroftError('InvalidRequest', t('backups.missing', { field }))
  return text.trim()
}

export function wholeNumber(text: string, field: string): number {
  if (/^\d+$/.test(text.trim())) return Number(text)
  throw new CroftError('InvalidRequest', t('backups.not-a-number', { field }))
}
