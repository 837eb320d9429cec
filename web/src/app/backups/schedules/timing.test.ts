import { expect, test } from 'vitest'
import { cronOf, describeTiming, timingOf } from './timing.ts'

test.each([
  ['0 * * * *', 'Every hour'],
  ['5 3 * * *', 'Every day at 03:05'],
  ['30 22 * * 1', 'Every Monday at 22:30'],
  ['15 * * * *', 'By cron 15 * * * *'],
  ['0 3 1 * *', 'By cron 0 3 1 * *'],
  ['0 3 * * 1-5', 'By cron 0 3 * * 1-5'],
])('%s reads as "%s", and is saved unchanged', (cron, words) => {
  expect(describeTiming(cron)).toBe(words)
  expect(cronOf(timingOf(cron))).toBe(cron)
})

test('knows both numbers for Sunday', () => {
  expect(describeTiming('0 3 * * 7')).toBe('Every Sunday at 03:00')
})

test.each(['', '3', '24:00', '3:60', '3:00 pm'])('refuses the time "%s"', (time) => {
  expect(() => cronOf({ ...timingOf('0 3 * * *'), time })).toThrow('hours and minutes')
})
