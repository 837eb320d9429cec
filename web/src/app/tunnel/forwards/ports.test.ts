import { expect, test } from 'vitest'
import { formatRange, parseRange, targetOf } from './ports.ts'

test.each([
  [' 443 ', 443, 1],
  ['5000-5010', 5000, 11],
  ['5000 – 5010', 5000, 11],
  ['5000:5000', 5000, 1],
  ['1-65535', 1, 65535],
])('reads the ports "%s", and what it writes of them', (text, first, count) => {
  expect(parseRange(text)).toEqual({ first, count })
  expect(parseRange(formatRange(first, count))).toEqual({ first, count })
})

test.each(['', '0', '65536', '10-5', '80,443', '80-', '-80', '1e3', '8.5', 'https'])(
  'refuses the ports "%s" with an example',
  (text) => expect(() => parseRange(text)).toThrow('5000-5010'),
)

test('keeps the public port unless another is given', () => {
  expect(targetOf('10.59.0.2', ' ')).toBe('10.59.0.2')
  expect(targetOf('10.59.0.2', ' 22')).toBe('10.59.0.2:22')
  for (const port of ['0', '65536', '22-23', '0x16']) {
    expect(() => targetOf('10.59.0.2', port)).toThrow('1 to 65535')
  }
})
