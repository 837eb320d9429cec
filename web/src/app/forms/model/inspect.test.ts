import { expect, test } from 'vitest'
import { inspectForm } from './inspect.ts'
import { MAX_FIELDS } from './size.ts'

const inVariant = (field: object) => ({
  mode: { type: 'union', variants: { unchosen: { spec: { field } } } },
})

test.each([
  ['a field that is no object', { a: 1 }, 'wrongly, at "a"'],
  ['a name that is no text', { a: { type: 'text', name: { toString: 1 } } }, '"a.name"'],
  ['a label that is no text', { a: { type: 'select', values: { x: [] } } }, '"a.values"'],
  ['a missing pattern', { a: { type: 'text', patterns: [null] } }, '"a.patterns"'],
  [
    'a default that is no text',
    { a: { type: 'list', default: [null], spec: { type: 'text' } } },
    '"a.default"',
  ],
  ['a bad uniqueBy', { a: { type: 'list', spec: { spec: {}, uniqueBy: {} } } }, '"a.uniqueBy"'],
  [
    'a bad pattern in a variant that is not chosen',
    inVariant({ type: 'text', patterns: [{ regex: '(', description: '' }] }),
    'not a regular expression: (',
  ],
  ['a bad charset', inVariant({ type: 'text', generate: { charset: 'z-a', len: 4 } }), 'charset'],
])('refuses %s', (_, spec, message) => {
  expect(() => inspectForm(spec)).toThrow(message)
})

function nested(levels: number, wrap: (spec: object) => object): object {
  return levels === 0 ? {} : { inner: wrap(nested(levels - 1, wrap)) }
}

test('refuses a form that is too deep', () => {
  expect(() => inspectForm(nested(20, (spec) => ({ type: 'object', spec })))).toThrow('16 levels')
})

test('refuses defaults that multiply, without making them', () => {
  const list = (spec: object) => ({ type: 'list', default: Array(50).fill({}), spec: { spec } })
  expect(() => inspectForm(nested(12, list))).toThrow('too large')
})

test('counts the entries of a prefill', () => {
  const spec = { tags: { type: 'list', spec: { type: 'text' } } }
  expect(inspectForm(spec, { tags: Array(MAX_FIELDS - 10).fill('a') })).toHaveProperty('tags')
  expect(() => inspectForm(spec, { tags: Array(MAX_FIELDS).fill('a') })).toThrow('too large')
})
