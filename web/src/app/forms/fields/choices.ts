import { isList } from '#src/core/forms/json'
import { t } from '../messages.ts'

export interface Choice {
  key: string
  label: string
  disabled: boolean
}

/** A key that is `disabled` cannot be newly chosen. One that the form opened with can come back. */
export function choicesOf(
  labels: Record<string, string>,
  disabled: unknown,
  usual: unknown,
): Choice[] {
  const held = new Set([usual].flat())
  const closed = new Set(isList(disabled) ? disabled.filter((key) => !held.has(key)) : [])
  return Object.entries(labels).map(([key, label]) =>
    closed.has(key)
      ? { key, label: t('form.unavailable-choice', { choice: label }), disabled: true }
      : { key, label, disabled: false },
  )
}
