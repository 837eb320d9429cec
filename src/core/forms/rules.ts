import { CroftError } from '../error.ts'
import { DATETIME_EXAMPLES, instantOf } from './datetime.ts'
import { isFileInfo, isList } from './json.ts'
import { t } from './messages.ts'
import type * as Spec from './spec.ts'

export type Faults = Generator<string, void, undefined>

type SimpleField = Exclude<Spec.FieldSpec, { type: 'object' | 'list' | 'union' | 'hidden' }>

/** What is wrong with a value that is not empty. No message quotes it, since it may be a secret. */
export function* faultsOf(field: SimpleField, value: unknown): Faults {
  switch (field.type) {
    case 'text':
    case 'textarea':
      return yield* textFaults(field, value)
    case 'number':
      return yield* numberFaults(field, value)
    case 'datetime':
      return yield* datetimeFaults(field, value)
    case 'select':
      return yield* choiceFaults(field.values, value)
    case 'multiselect':
      return yield* multiselectFaults(field, value)
    case 'file':
      return yield* fileFaults(field, value)
    case 'color':
      if (typeof value !== 'string' || !/^#[0-9a-f]{6}$/i.test(value)) yield t('form.not-color')
      return
    case 'toggle':
    case 'triState':
      if (typeof value !== 'boolean') yield t('form.not-boolean')
  }
}

export function* textFaults(rules: Spec.TextRules, value: unknown): Faults {
  if (typeof value !== 'string') return yield t('form.not-text')
  const { minLength, maxLength, patterns } = rules
  if (minLength !== null && value.length < minLength) yield t('form.too-short', { minLength })
  // A pattern can take very long over a text that its author did not expect.
  if (maxLength !== null && value.length > maxLength) return yield t('form.too-long', { maxLength })
  for (const { regex, description } of patterns)
    if (!compilePattern(regex).test(value)) yield description
}

export function* countFaults({ minLength, maxLength }: Spec.Length, count: number): Faults {
  if (minLength !== null && count < minLength) yield t('form.too-few', { minLength })
  if (maxLength !== null && count > maxLength) yield t('form.too-many', { maxLength })
}

export function* choiceFaults(choices: object, value: unknown): Faults {
  if (typeof value === 'string' && Object.hasOwn(choices, value)) return
  const keys = Object.keys(choices).map((key) => JSON.stringify(key))
  yield t('form.not-a-choice', { choices: keys.join(', ') || '-' })
}

function* numberFaults({ integer, min, max }: Spec.NumberField, value: unknown): Faults {
  if (typeof value !== 'number' || !Number.isFinite(value)) return yield t('form.not-number')
  if (integer && !Number.isSafeInteger(value)) yield t('form.not-integer')
  if (min !== null && value < min) yield t('form.too-small', { min })
  if (max !== null && value > max) yield t('form.too-large', { max })
}

function* datetimeFaults(field: Spec.DatetimeField, value: unknown): Faults {
  const { inputmode, min, max } = field
  const instant = typeof value === 'string' ? instantOf(inputmode, value) : NaN
  if (Number.isNaN(instant)) yield t('form.not-datetime', { example: DATETIME_EXAMPLES[inputmode] })
  if (min !== null && instant < instantOf(inputmode, min)) yield t('form.too-early', { min })
  if (max !== null && instant > instantOf(inputmode, max)) yield t('form.too-late', { max })
}

function* multiselectFaults(field: Spec.MultiselectField, value: unknown): Faults {
  if (!isList(value)) return yield t('form.not-list')
  yield* new Set(value.flatMap((choice) => [...choiceFaults(field.values, choice)]))
  if (new Set(value).size < value.length) yield t('form.chosen-twice')
  yield* countFaults(field, value.length)
}

function* fileFaults({ extensions }: Spec.FileField, value: unknown): Faults {
  if (!isFileInfo(value)) return yield t('form.not-file')
  const name = value.path.toLowerCase()
  const fits = (extension: string): boolean =>
    name.endsWith(extension.toLowerCase().replace(/^\.?/, '.'))
  if (extensions.length > 0 && !extensions.some(fits)) {
    yield t('form.wrong-extension', { extensions: extensions.join(', ') })
  }
}

export function compilePattern(regex: string): RegExp {
  try {
    return new RegExp(`^(?:${regex})$`)
  } catch (cause) {
    throw new CroftError('Deserialization', t('form.bad-pattern', { regex }), { cause })
  }
}
