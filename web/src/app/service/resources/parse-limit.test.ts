import { expect, test } from 'vitest'
import { parseLimit } from './parse-limit.ts'

test.each([
  [' ', null],
  ['0,5', 0.5],
  [' .25 ', 0.25],
  ['4', 4],
  ['4.1', NaN],
  ['0', NaN],
  ['1e0', NaN],
])('reads %j cores as %d', (text, value) => {
  expect(parseLimit(text, { min: 0.1, max: 4, whole: false })).toBe(value)
})

test.each(['1,024', '2 GB', '256.5'])('does not guess what %j MiB means', (text) => {
  expect(parseLimit(text, { min: 1, max: 4096, whole: true })).toBeNaN()
})
