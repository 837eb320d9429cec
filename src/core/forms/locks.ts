import { completeField } from './complete.ts'
import { isList, mapValues, valueAt } from './json.ts'
import { t } from './messages.ts'
import type { Faults } from './rules.ts'
import type { FieldSpec, FormSpec } from './spec.ts'

/** What a field held when its form opened. */
export interface Before {
  present: unknown
  /** It is part of a list's default, so nobody has set it yet. */
  isDefault: boolean
}

/** How `value` changes what the form did not offer to change. */
export function* lockFaults(
  field: FieldSpec,
  value: unknown,
  { present, isDefault }: Before,
): Faults {
  if (!('disabled' in field)) return
  const { disabled } = field
  const immutable = isFixed(field, { present, isDefault })
  if (!disabled && !immutable) return
  // Whoever showed the form drew the secret, and nobody else knows it.
  if (present == null && isGenerated(field)) return

  const before = essenceOf(field, completeField(field, undefined, present))
  const after = essenceOf(field, value)
  if (JSON.stringify(before) === JSON.stringify(after)) return
  if (typeof disabled === 'string') yield t('form.disabled', { reason: disabled })
  else if (immutable) yield t('form.immutable')
  else if (isList(disabled)) {
    const added = disabled.filter((choice) => after.includes(choice) && !before.includes(choice))
    for (const choice of added) yield t('form.choice-disabled', { choice })
  }
}

/** Whether a field that can be set once has been. */
export function isFixed(field: FieldSpec, { present, isDefault }: Before): boolean {
  return 'immutable' in field && field.immutable && !isDefault && present != null && present !== ''
}

/** The same field with every value in it closed to change. A file has no value to keep. */
export function disable(field: FieldSpec, reason: string): FieldSpec {
  if (field.type === 'object') return { ...field, spec: disableAll(field.spec, reason) }
  if (field.type !== 'union') return 'disabled' in field ? { ...field, disabled: reason } : field
  const variants = mapValues(field.variants, (variant) => ({
    ...variant,
    spec: disableAll(variant.spec, reason),
  }))
  return { ...field, variants, disabled: reason }
}

export function disableAll(spec: FormSpec, reason: string): FormSpec {
  return mapValues(spec, (field) => disable(field, reason))
}

function isGenerated(field: FieldSpec): boolean {
  if (field.type === 'list' && field.spec.type === 'object') return false
  const defaults: unknown[] = 'default' in field ? [field.default].flat() : []
  return defaults.some((source) => valueAt(source, 'charset') !== undefined)
}

/** What a lock holds still. The fields inside a union or an entry are checked one by one. */
function essenceOf(field: FieldSpec, value: unknown): unknown[] {
  if (field.type === 'union') return [valueAt(value, 'selection')]
  if (!isList(value)) return value == null || value === '' ? [] : [value]
  if (field.type === 'multiselect') return value.toSorted()
  return field.type === 'list' && field.spec.type === 'object' ? [value.length] : value
}
