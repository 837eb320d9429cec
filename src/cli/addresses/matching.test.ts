import { expect, test } from 'vitest'
import { matching } from './matching.ts'

const ROWS = [
  { url: 'https://10.0.0.2/app', address: { hostname: '10.0.0.2', port: 443 } },
  { url: 'http://10.0.0.2/app', address: { hostname: '10.0.0.2', port: 80 } },
  { url: 'https://10.0.0.22:7443/', address: { hostname: '10.0.0.22', port: 7443 } },
  { url: 'ssh://git@[fd00::2]:2222', address: { hostname: 'fd00::2', port: 2222 } },
]

test.each([
  ['https://10.0.0.2/app', [0]],
  [' HTTPS://10.0.0.2/ ', [0]],
  ['https://10.0.0.2:443', [0]],
  ['10.0.0.2:80', [1]],
  ['10.0.0.2', [0, 1]],
  ['[fd00::2]:2222', [3]],
  ['fd00::2', [3]],
  ['https://10.0.0.22', []],
  ['', []],
])('%j means the rows %j', (text, rows) => {
  expect(matching(ROWS, text).map((row) => ROWS.indexOf(row))).toEqual(rows)
})
