import { expect, test } from 'vitest'
import type { DomainRecord } from './records.ts'
import { nextFailure, renewalTime, timeToOrder } from './schedule.ts'

const MINUTE = 60_000
const HOUR = 60 * MINUTE
const DAY = 24 * HOUR
const WANTED = { url: 'https://ca.example/dir', settings: 'a' }
const NOTHING: DomainRecord = { certificate: null, failure: null }

function issued(days: number, obtainedAt = 0) {
  const times = { obtainedAt, notBefore: 0, notAfter: days * DAY }
  return { certificate: { provider: WANTED.url, chain: '', key: '', ...times }, failure: null }
}

/** The failures of every order that is due before `end`. */
function failUntil(end: number, record: DomainRecord) {
  const failures = []
  for (let now = timeToOrder(record, WANTED, 0); now < end; now = record.failure!.next) {
    record = { ...record, failure: nextFailure(record, WANTED, { now, error: 'no' }) }
    failures.push(record.failure!)
  }
  return failures
}

test.each([
  [90, 60],
  [6, 4],
])('a certificate for %i days is renewed after %i', (lifetime, due) => {
  expect(timeToOrder(issued(lifetime), WANTED, 0)).toBe(due * DAY)
  expect(timeToOrder(issued(lifetime), WANTED, 200 * DAY)).toBeLessThan(0)
})

test('one that arrives with little left is not ordered again at once', () => {
  expect(renewalTime(issued(90, 80 * DAY).certificate)).toBe(85 * DAY)
})

test('another provider’s certificate is replaced at once', () => {
  expect(timeToOrder(issued(90), { ...WANTED, url: 'https://other.example/' }, 0)).toBe(0)
})

test.each([
  ['without a certificate', NOTHING],
  ['with one for six days', issued(6)],
  ['with one for an hour', issued(1 / 24)],
])('%s, no hour has five failures, and no day is left out', (_, record) => {
  const times = failUntil(30 * DAY, record).map(({ at }) => at)
  expect(times.length).toBeGreaterThan(25)
  for (const [index, time] of times.entries()) {
    expect((times[index + 4] ?? Infinity) - time).toBeGreaterThan(HOUR)
    expect((times[index + 1] ?? time) - time).toBeLessThanOrEqual(DAY)
  }
})

test.each([90, 6])('the owner hears of the expiry of one for %i days before it comes', (days) => {
  const told = failUntil(days * DAY * 0.95, issued(days)).map((failure) => failure.told)
  expect([...new Set(told)]).toEqual(['failure', 'expiry'])
})

test.each([
  ['7200', 2 * HOUR],
  [new Date(3 * HOUR).toUTCString(), 3 * HOUR],
  ['1', 5 * MINUTE],
  ['soon', 5 * MINUTE],
  ['9'.repeat(30), 7 * DAY],
])('Retry-After: %s is kept to', (retryAfter, next) => {
  expect(nextFailure(NOTHING, WANTED, { now: 0, error: 'no', retryAfter }).next).toBe(next)
})

test('a failure holds up neither other settings, nor a clock that has been set back', () => {
  const record = { ...NOTHING, failure: nextFailure(NOTHING, WANTED, { now: DAY, error: 'no' }) }
  expect(timeToOrder(record, WANTED, DAY)).toBe(5 * MINUTE)
  expect(timeToOrder(record, { ...WANTED, settings: 'b' }, DAY)).toBe(0)
  expect(timeToOrder(record, WANTED, 0)).toBe(0)
})
