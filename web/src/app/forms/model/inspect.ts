import { CroftError } from '#src/core/error'
import { isList, isRecord, valueAt, type Path } from '#src/core/forms/json'
import { t as core } from '#src/core/forms/messages'
import { getRandomString } from '#src/core/forms/random'
import { readForm } from '#src/core/forms/read'
import { compilePattern } from '#src/core/forms/rules'
import type { FieldSpec, FormSpec, RandomString, TextItem } from '#src/core/forms/spec'
import { requireSmall } from './size.ts'

type Test = (value: unknown) => boolean

const isText: Test = (value) => typeof value === 'string'
const isNumber: Test = (value) => typeof value === 'number'
const listOf =
  (test: Test): Test =>
  (value) =>
    isList(value) && value.every(test)

const isPattern: Test = (value) =>
  isText(valueAt(value, 'regex')) && isText(valueAt(value, 'description'))

const isRandom = (value: unknown): value is RandomString =>
  isText(valueAt(value, 'charset')) && isNumber(valueAt(value, 'len'))

const isUniqueBy: Test = (value) =>
  value === null ||
  isText(value) ||
  listOf(isUniqueBy)(valueAt(value, 'any') ?? valueAt(value, 'all'))

/** What each attribute must be unless it is null, whichever field has it. */
const ATTRIBUTES: Record<string, Test> = {
  name: isText,
  description: isText,
  warning: isText,
  footnote: isText,
  placeholder: isText,
  units: isText,
  inputmode: isText,
  displayAs: isText,
  minLength: isNumber,
  maxLength: isNumber,
  minRows: isNumber,
  maxRows: isNumber,
  step: isNumber,
  min: (value) => isNumber(value) || isText(value),
  max: (value) => isNumber(value) || isText(value),
  disabled: (value) => typeof value === 'boolean' || isText(value) || listOf(isText)(value),
  values: (value) => isRecord(value) && Object.values(value).every(isText),
  extensions: listOf(isText),
  patterns: listOf(isPattern),
  generate: isRandom,
  uniqueBy: isUniqueBy,
}

/**
 * A package's form, if all of it can be shown: also the variants and entries that are not there
 * yet, so that nothing fails once the owner has begun to type. `values` are what it will hold.
 */
export function inspectForm(json: unknown, ...values: unknown[]): FormSpec {
  const spec = readForm(json)
  for (const held of [undefined, ...values]) requireSmall(spec, held)
  inspectFields(spec, [])
  return spec
}

function inspectFields(spec: FormSpec, path: Path): void {
  for (const [key, field] of Object.entries(spec)) inspectField(field, [...path, key])
}

function inspectField(field: FieldSpec, path: Path): void {
  inspectAttributes(field, path)
  if (field.type === 'text') inspectText(field, field.default ? [field.default] : [], path)
  if (field.type === 'textarea') for (const { regex } of field.patterns) compilePattern(regex)
  if (field.type === 'object') inspectFields(field.spec, path)
  if (field.type === 'list') {
    inspectAttributes(field.spec, path)
    if (field.spec.type === 'text') inspectText(field.spec, field.default, path)
    else inspectFields(field.spec.spec, path)
  }
  if (field.type === 'union') {
    for (const [key, variant] of Object.entries(field.variants)) {
      inspectAttributes(variant, [...path, key])
      inspectFields(variant.spec, [...path, key])
    }
  }
}

function inspectAttributes(part: object, path: Path): void {
  for (const [name, test] of Object.entries(ATTRIBUTES)) {
    const value = valueAt(part, name)
    if (value != null && !test(value)) throw malformed([...path, name])
  }
}

/** Patterns and secrets are tried once, which throws for those that cannot work. */
function inspectText({ patterns, generate }: TextItem, defaults: unknown[], path: Path): void {
  for (const { regex } of patterns) compilePattern(regex)
  if (generate) getRandomString(generate)
  for (const source of defaults) {
    if (isRandom(source)) getRandomString(source)
    else if (!isText(source)) throw malformed([...path, 'default'])
  }
}

function malformed(path: Path): CroftError {
  return new CroftError('Deserialization', core('form.malformed', { path: path.join('.') }))
}
