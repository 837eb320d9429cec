import { completeField, variantValues } from '#src/core/forms/complete'
import { canonical, isList, valueAt } from '#src/core/forms/json'
import type { FieldSpec, FormSpec, ObjectItem } from '#src/core/forms/spec'
import { own } from '#src/core/own'
import { t } from '../messages.ts'

const MASK = '••••••'
const MAX_TITLE = 200

export interface Change {
  /** The names of the field and of the parts that it is in. */
  names: string[]
  from: string
  to: string
}

/** A value as a control shows it. A prefill may hold anything, whatever the type of its field. */
export function textOf(value: unknown): string {
  if (value == null) return ''
  return typeof value === 'string' ? value : JSON.stringify(value)
}

/** A value in words: choices by their labels, and secrets masked. Empty if there is none. */
export function describeValue(field: FieldSpec | undefined, value: unknown): string {
  if (value == null || value === '') return ''
  if (value instanceof File) return value.name
  if (typeof value === 'boolean') return t(value ? 'form.on' : 'form.off')
  switch (field?.type) {
    case 'text':
      return field.masked ? MASK : textOf(value)
    case 'select':
    case 'multiselect':
      return eachOf(value, (key) => own(field.values, textOf(key)) ?? textOf(key))
    case 'union':
      return own(field.variants, textOf(valueAt(value, 'selection')))?.name ?? ''
    case 'object':
      return eachOf(Object.entries(field.spec), ([key, inner]) =>
        describeValue(inner, valueAt(value, key)),
      )
    case 'list': {
      const item = field.spec
      if (item.type === 'text') return eachOf(value, (text) => (item.masked ? MASK : textOf(text)))
      return eachOf(value, (entry, index) => titleOf(item, entry, index))
    }
    case 'hidden':
      return ''
    default:
      return textOf(value)
  }
}

/** The label of an entry, by its list's `displayAs` once a field that this names has a value. */
export function titleOf({ displayAs, spec }: ObjectItem, entry: unknown, index: number): string {
  const values: string[] = []
  const template = displayAs?.slice(0, MAX_TITLE * 2) ?? ''
  const title = template.replace(/\{\{\{?([^{}]*)\}\}\}?/g, (_, name: string) => {
    const path = name.trim().split('.')
    const text = describeValue(fieldAt(spec, path, entry), valueAt(entry, ...path))
    values.push(text)
    return text.slice(0, MAX_TITLE)
  })
  const isBlank = values.length > 0 ? values.every((text) => text === '') : title === ''
  return isBlank ? t('form.entry', { number: index + 1 }) : title.slice(0, MAX_TITLE)
}

/** How `given` differs from what the form would hold without it. */
export function changesOf(spec: FormSpec, given: unknown, present: unknown): Change[] {
  return Object.entries(spec).flatMap(([key, field]) => {
    const wanted = valueAt(given, key)
    if (wanted === undefined || field.type === 'hidden') return []
    const changes = changesOfField(field, wanted, valueAt(present, key))
    return changes.map((change) => ({ ...change, names: [field.name, ...change.names] }))
  })
}

function changesOfField(field: FieldSpec, given: unknown, present: unknown): Change[] {
  if (field.type === 'object') return changesOf(field.spec, given, present)
  const before = completeField(field, undefined, present)
  const after = completeField(field, given, present)
  const change = { names: [], from: describeValue(field, before), to: describeValue(field, after) }
  if (field.type !== 'union') return canonical(before) === canonical(after) ? [] : [change]
  const selection = textOf(valueAt(after, 'selection'))
  const spec = own(field.variants, selection)?.spec ?? {}
  const inside = changesOf(spec, valueAt(given, 'value'), variantValues(present, selection))
  return change.from === change.to ? inside : [change, ...inside]
}

function fieldAt(
  spec: FormSpec,
  [key = '', ...rest]: string[],
  held: unknown,
): FieldSpec | undefined {
  const field = own(spec, key)
  const value = valueAt(held, key)
  if (rest.length === 0) return field
  if (field?.type === 'object') return fieldAt(field.spec, rest, value)
  if (field?.type !== 'union' || rest[0] !== 'value') return undefined
  const variant = own(field.variants, textOf(valueAt(value, 'selection')))
  return fieldAt(variant?.spec ?? {}, rest.slice(1), valueAt(value, 'value'))
}

function eachOf<Item>(items: Item[] | Item, describe: (item: Item, index: number) => string) {
  const all = isList(items) ? items : [items]
  return all.map(describe).filter(Boolean).join(', ')
}
