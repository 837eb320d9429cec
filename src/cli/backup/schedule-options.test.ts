import { expect, test } from 'vitest'
import { cronOf, retentionOf } from './schedule-options.ts'

test.each([
  [{ hourly: true }, '0 * * * *'],
  [{ daily: '03:00' }, '0 3 * * *'],
  [{ daily: '0:05' }, '5 0 * * *'],
  [{ weekly: 'sun@23:59' }, '59 23 * * 0'],
  [{ weekly: 'Thursday@04:30' }, '30 4 * * 4'],
  [{ monthly: '28@03:00' }, '0 3 28 * *'],
  [{ cron: '*/5 * * * *' }, '*/5 * * * *'],
])('reads %j', (when, cron) => {
  expect(cronOf(when)).toBe(cron)
})

test.each([
  [{}, 'exactly one of'],
  [{ hourly: true, daily: '03:00' }, 'exactly one of'],
  [{ daily: '24:00' }, 'such as 03:00'],
  [{ daily: '' }, 'such as 03:00'],
  [{ weekly: '03:00' }, 'such as sun@03:00'],
  [{ weekly: 's@03:00' }, 'such as sun@03:00'],
  [{ monthly: '0@03:00' }, 'such as 1@03:00'],
  [{ monthly: '31@03:00' }, 'Not every month'],
])('refuses %j', (when, text) => {
  expect(() => cronOf(when)).toThrow(text)
})

test('tells no retention from one of zero', () => {
  expect(retentionOf({})).toBeNull()
  expect(retentionOf({ keepDaily: 0 })).toEqual({ last: 0, daily: 0, weekly: 0, monthly: 0 })
})
