import { CroftError } from '#src/core/error'
import { variantValues } from '#src/core/forms/complete'
import { isList, isRecord, valueAt } from '#src/core/forms/json'
import type { FieldSpec, FormSpec } from '#src/core/forms/spec'
import { t } from '../messages.ts'

/** Fields and the entries of lists, over all variants. */
export const MAX_FIELDS = 1000

/** In fields, by the time that they take: a choice is quick to show, a secret slow to draw. */
const CHOICE = 0.2
const SECRET = 5

/**
 * Refuses a form that would stall the page. Defaults of lists within lists multiply, so a short
 * spec can stand for millions of fields; counting stops at the limit, before any of them is made.
 */
export function requireSmall(spec: FormSpec, values: unknown): void {
  let total = 0

  function count(fields: number): void {
    total += fields
    if (total <= MAX_FIELDS) return
    throw new CroftError('InvalidRequest', t('form.too-large', { limit: MAX_FIELDS }))
  }

  function countFields(fields: FormSpec, held: unknown): void {
    count(1)
    for (const [key, field] of Object.entries(fields)) countField(field, valueAt(held, key))
  }

  function countField(field: FieldSpec, value: unknown): void {
    if (field.type === 'object') return countFields(field.spec, value)
    const isSecret = field.type === 'text' && (field.generate !== null || isRecord(field.default))
    count(isSecret ? SECRET : 1)
    if ('values' in field) count(Object.keys(field.values).length * CHOICE)
    if (field.type === 'union') {
      for (const [key, variant] of Object.entries(field.variants)) {
        countFields(variant.spec, variantValues(value, key))
      }
    }
    if (field.type === 'list') {
      // The last one stands for an entry that the owner adds.
      for (const entry of [...(isList(value) ? value : field.default), undefined]) {
        if (field.spec.type === 'object') countFields(field.spec.spec, entry)
        else count(isRecord(entry) ? SECRET : 1)
      }
    }
  }

  countFields(spec, values)
}
