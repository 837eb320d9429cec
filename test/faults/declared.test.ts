import { expect, test } from 'vitest'
import { declaredSteps, operationOf } from './declared.ts'

const IN_THE_MATRIX = ['install', 'update', 'uninstall', 'rollback', 'backup', 'restore']

test('every step belongs to an operation that the matrix breaks, or to a check of a backup', () => {
  const known = [...IN_THE_MATRIX, 'verify']
  expect(declaredSteps().filter((step) => !known.includes(operationOf(step)))).toEqual([])
})
