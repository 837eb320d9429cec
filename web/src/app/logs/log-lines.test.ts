import { expect, test } from 'vitest'
import { LogLines, MAX_CHARACTERS, MAX_LINES } from './log-lines.ts'

const page = (start: number, count: number, padding = '') => ({
  startCursor: String(start),
  entries: Array.from({ length: count }, (_, n) => ({
    timestamp: '',
    message: `${start + n}${padding}`,
  })),
})

test('keeps the id of a line as others are added at both ends', () => {
  const lines = LogLines.EMPTY.append(page(10, 2)).append(page(12, 1)).prepend(page(7, 3))!
  expect(lines.between(-2, 99).map(({ id, message }) => [id, message])).toEqual([
    [-2, '8'],
    [-1, '9'],
    [0, '10'],
    [1, '11'],
    [2, '12'],
  ])
  expect(lines.startCursor).toBe('7')
  expect(LogLines.finder(/[79]|12/g)(lines)).toEqual([-3, -1, 2])
})

test('lets the oldest lines go, knows where they ended, and has no room to take them back', () => {
  let lines = LogLines.EMPTY
  for (let start = 0; start < MAX_LINES + 5000; start += 500) lines = lines.append(page(start, 500))
  expect(lines.length).toBe(MAX_LINES)
  expect(lines.startCursor).toBe('5000')
  expect(lines.between(0, lines.first + 1)).toMatchObject([{ message: '5000' }])
  expect(lines.prepend(page(4000, 1000))).toBeNull()
})

test('holds fewer lines if they are long', () => {
  let lines = LogLines.EMPTY
  for (let start = 0; start < 2000; start++)
    lines = lines.append(page(start, 1, 'x'.repeat(16_000)))
  expect(lines.length * 16_000).toBeLessThanOrEqual(MAX_CHARACTERS)
  expect(lines.length).toBeGreaterThan(700)
  expect(lines.end).toBe(2000)
})
