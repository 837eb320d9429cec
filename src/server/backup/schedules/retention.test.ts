import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import type { RestorePoint } from '../point.ts'
import { expiredPoints, type RetentionRule } from './retention.ts'
import type { Retention } from './schedule.ts'

const NOW = new Date('2027-06-01T00:00Z')
const NONE = { last: 0, daily: 0, weekly: 0, monthly: 0 }
const RULE = { serverId: 'here', schedule: 'nightly', timeZone: 'UTC', services: ['web'], now: NOW }

function point(
  time: string,
  facts: { server?: string; service?: string | null; schedule?: string | null } = {},
): RestorePoint {
  const { server = 'here', service = 'web', schedule = 'nightly' } = facts
  return {
    ...{ id: time, time: new Date(time).toISOString(), schedule, files: 1, bytes: 1 },
    server: { id: server, name: server },
    service: service === null ? null : { id: service, title: service, version: '1.0.0:0' },
  }
}

function kept(times: string[], retention: Partial<Retention>, timeZone = 'UTC'): string[] {
  const rule = { ...RULE, timeZone, retention: { ...NONE, ...retention } }
  const expired = expiredPoints(
    times.map((time) => point(time)),
    rule,
  )
  return times.filter((time) => !expired.some(({ id }) => id === time))
}

test('counts days in the time zone of the schedule', () => {
  const [evening, night, noon] = ['2027-01-01T22:00Z', '2027-01-01T23:30Z', '2027-01-02T12:00Z']
  expect(kept([evening, night, noon], { daily: 2 })).toEqual([night, noon])
  expect(kept([evening, night, noon], { daily: 2 }, 'Europe/Berlin')).toEqual([evening, noon])
})

test('counts weeks from Monday, across the new year', () => {
  const [sunday, monday, nextSunday] = [
    '2026-12-27T03:00Z',
    '2026-12-28T03:00Z',
    '2027-01-03T03:00Z',
  ]
  expect(kept([sunday, monday, nextSunday], { weekly: 2 })).toEqual([sunday, nextSunday])
})

test('counts only periods that have a point, and keeps what any number asks for', () => {
  const times = ['2026-01-10', '2026-01-20', '2027-01-05', '2027-01-06', '2027-01-07']
  expect(kept(times, { last: 2, monthly: 2 })).toEqual(['2026-01-20', '2027-01-06', '2027-01-07'])
})

test('lets no point from the future push out the one that was just made', () => {
  const times = ['2027-05-30', '2027-05-31', '2036-01-01']
  expect(kept(times, { last: 1 })).toEqual(['2027-05-31', '2036-01-01'])
})

const histories = fc
  .array(
    fc.record({
      hoursAgo: fc.oneof(fc.integer({ min: -5, max: 100 }), fc.integer({ min: 0, max: 6000 })),
      server: fc.constantFrom('here', 'here', 'here', 'elsewhere'),
      service: fc.constantFrom('web', 'web', 'db', null),
      schedule: fc.constantFrom('nightly', 'nightly', 'nightly', 'weekly', null),
    }),
    { maxLength: 80, size: 'max' },
  )
  .map((rows) =>
    rows.map(({ hoursAgo, ...facts }, index) => ({
      ...point(new Date(NOW.getTime() - hoursAgo * 3_600_000 - index).toISOString(), facts),
    })),
  )

const count = fc.nat(4)
const rules: fc.Arbitrary<RetentionRule> = fc
  .record({
    retention: fc.record({ last: count, daily: count, weekly: count, monthly: count }),
    timeZone: fc.constantFrom('UTC', 'Europe/Berlin', 'Pacific/Kiritimati', 'America/St_Johns'),
    services: fc.subarray(['web', 'db', null]),
  })
  .map((rule) => ({ ...RULE, ...rule }))

test('forgets only its own points, keeps all that is asked for, and no more', async () => {
  const property = fc.property(histories, rules, (points, rule) => {
    const expired = expiredPoints(points, rule)
    const { last, daily, weekly, monthly } = rule.retention
    const format = new Intl.DateTimeFormat('sv', { timeZone: rule.timeZone })
    const ownOf = (service: string | null) =>
      points
        .filter((p) => p.server.id === 'here' && p.schedule === 'nightly')
        .filter((p) => (p.service?.id ?? null) === service && new Date(p.time) <= NOW)
        .sort((a, b) => b.time.localeCompare(a.time))
    expect(rule.services.flatMap(ownOf)).toEqual(expect.arrayContaining(expired))

    for (const history of rule.services.map(ownOf)) {
      const left = history.filter((p) => !expired.includes(p))
      const newest = Math.max(last, 1)
      expect(left.slice(0, newest)).toEqual(history.slice(0, newest))
      expect(left.length).toBeLessThanOrEqual(newest + daily + weekly + monthly)
      for (const [wanted, length] of [
        [daily, 10],
        [monthly, 7],
      ] as const) {
        const periodOf = (p: RestorePoint) => format.format(new Date(p.time)).slice(0, length)
        for (const period of [...new Set(history.map(periodOf))].slice(0, wanted)) {
          expect(left).toContain(history.find((p) => periodOf(p) === period))
        }
      }
    }

    const remaining = points.filter((p) => !expired.includes(p))
    expect(expiredPoints(remaining, rule)).toEqual([])
    expect(expiredPoints(points.toReversed(), rule)).toEqual(expired)
  })
  await fc.assert(property, { seed: 1, numRuns: 200 })
})
