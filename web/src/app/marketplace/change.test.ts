import { expect, it } from 'vitest'
import { changeTo } from './change.ts'

it.each([
  ['1.0:0', undefined, 'install'],
  ['1.10:0', '1.9:0', 'update'],
  ['1.0:1', '1.0:0', 'update'],
  ['1.0.0:0', '1:0', 'reinstall'],
  ['1.0:0', '2.0:0', 'switch'],
  ['#knots:2.0:0', '1.0:0', 'switch'],
])('%s in place of %s is: %s', (offered, installed, change) => {
  expect(changeTo(offered, installed)).toBe(change)
})
