import { expect, test } from 'vitest'
import { nearest, pathsOf, roundTop } from './geometry.ts'

const frame = { from: 0, to: 100_000, top: 4 }
const points = [
  { time: 0, value: 1 },
  { time: 10_000, value: 9 },
  { time: 100_000, value: 2 },
]

test('stays within its frame, and leaves a gap where nothing was measured', () => {
  expect(pathsOf(points, frame)).toEqual({
    line: 'M0 75L10 0h0M100 50h0',
    area: 'M0 75L10 0V100H0ZM100 50V100H100Z',
  })
})

test.each([
  [0.04, 10, 0.04],
  [0.23, 10, 0.4],
  [0.81, 10, 1],
  [1, 10, 1],
  [300, 2, 512],
  [512, 2, 512],
] as const)('rounds %d up in base %d', (peak, base, top) => {
  expect(roundTop(peak, base)).toBeCloseTo(top)
})

test('finds the point nearest to a time', () => {
  expect([nearest(points, 30_000), nearest(points, 1e9), nearest([], 0)]).toEqual([1, 2, -1])
})
