import { expect, test } from 'vitest'
import { nextRunOf } from './next-run.ts'

async function runsOf(cron: string, after: string, count: number, timeZone = 'Europe/Berlin') {
  const runs = [after]
  while (runs.length <= count)
    runs.push(await nextRunOf({ cron, timeZone }, new Date(runs.at(-1)!)))
  return runs.slice(1).map((time) => time.slice(5, 16))
}

test('follows the time zone of the schedule', async () => {
  expect(await runsOf('0 3 * * *', '2027-01-01T00:00Z', 1, 'Asia/Kathmandu')).toEqual([
    '01-01T21:15',
  ])
})

test('runs a time that the clocks skip as soon as they have', async () => {
  const expected = ['03-27T01:30', '03-28T01:00', '03-29T00:30']
  expect(await runsOf('30 2 * * *', '2027-03-27T00:00Z', 3)).toEqual(expected)
  expect(await runsOf('30 2,14 * * *', '2027-03-28T00:00Z', 2)).toEqual([
    '03-28T01:00',
    '03-28T12:30',
  ])
})

test('runs a time that the clocks repeat once', async () => {
  expect(await runsOf('30 2 * * *', '2026-10-25T00:00Z', 2)).toEqual(['10-25T00:30', '10-26T01:30'])
  expect(await runsOf('30 2,14 * * *', '2026-10-25T00:00Z', 2)).toEqual([
    '10-25T00:30',
    '10-25T13:30',
  ])
  // Also after a run that ended within the repeated hour.
  expect(await runsOf('30 2 * * *', '2026-10-25T01:10Z', 1)).toEqual(['10-26T01:30'])
})

test('keeps an hourly schedule hourly while the clocks change', async () => {
  const autumn = ['10-25T00:00', '10-25T01:00', '10-25T02:00']
  expect(await runsOf('0 * * * *', '2026-10-24T23:30Z', 3)).toEqual(autumn)
  const spring = ['03-28T00:00', '03-28T01:00', '03-28T02:00']
  expect(await runsOf('0 * * * *', '2027-03-27T23:30Z', 3)).toEqual(spring)
})

test('finds the last day of a month, and a leap day', async () => {
  expect(await runsOf('0 3 L * *', '2027-02-01T00:00Z', 1, 'UTC')).toEqual(['02-28T03:00'])
  expect(await runsOf('0 3 29 2 *', '2027-01-01T00:00Z', 1, 'UTC')).toEqual(['02-29T03:00'])
})

test.each([
  '',
  '@daily',
  '0 3 * *',
  '0 0 3 * * *',
  '61 * * * *',
  '2099-01-01T00:00:00',
  'a:b 1 1 1 1',
])('refuses the expression %j', async (cron) => {
  await expect(nextRunOf({ cron, timeZone: 'UTC' })).rejects.toThrow('is not a cron expression')
})

test('refuses an expression that never fires, and an unknown zone', async () => {
  await expect(nextRunOf({ cron: '0 3 30 2 *', timeZone: 'UTC' })).rejects.toThrow('never run')
  for (const timeZone of ['Mars/Olympus', '']) {
    await expect(nextRunOf({ cron: '0 3 * * *', timeZone })).rejects.toThrow('not a time zone')
  }
})
