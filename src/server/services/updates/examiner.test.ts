import { expect, it } from 'vitest'
import type { HealthResult, StatusInfo } from '../../../package/abi/status.ts'
import { countsAsHealthy, Examiner, type Terms } from './examiner.ts'

/** Each is a result, or `result:message`. */
function running(...checks: string[]): StatusInfo {
  const health = checks.map((text, index) => {
    const [result, message = null] = text.split(':')
    return [`check-${index}`, { name: 'Web', result, message } as HealthResult] as const
  })
  const started = new Date(0).toISOString()
  return { desired: { main: 'running' }, started, health: Object.fromEntries(health), error: null }
}

/** Looks at a service every second, and tells when the verdict came, and what it was. */
function examine(checksAt: (second: number) => string[], terms: Partial<Terms> = {}) {
  const examiner = new Examiner({ hadChecks: true, timeout: null, ...terms }, 0)
  for (let second = 0; ; second++) {
    try {
      if (examiner.judge(running(...checksAt(second)), second * 1000)) return `${second}: healthy`
    } catch (error) {
      return `${second}: ${(error as Error).message}`
    }
  }
}

it('wants the checks to pass for a while', () => {
  expect(examine(() => ['success', 'disabled'])).toBe('3: healthy')
  expect(examine((s) => [s < 5 ? 'starting' : s < 15 ? 'failure' : 'success'])).toBe('18: healthy')
})

it('does not take the silence before a first check for health', () => {
  expect(examine((s) => (s < 9 ? [] : ['failure:Broken']))).toMatch(/^70: .*\n {2}Web: Broken$/)
  expect(examine((s) => (s < 9 ? [] : ['success']))).toBe('12: healthy')
})

it('accepts a version without checks, and sooner if the one before had none', () => {
  expect(examine(() => [])).toBe('10: healthy')
  expect(examine(() => [], { hadChecks: false })).toBe('1: healthy')
})

it('fails a daemon that keeps crashing, whether or not it passes in between', () => {
  expect(examine((s) => [s % 3 === 2 ? 'failure' : 'success'])).toMatch(/^8: .*does not stay so/)
  expect(examine((s) => [s % 2 ? 'failure' : 'starting'])).toMatch(/^123: .*keeps failing/)
})

it('holds nothing against daemons that report one after the other', () => {
  const chain = (s: number) => [
    ...Array<string>(Math.min(s >> 1, 5)).fill('success'),
    s % 2 === 0 && s <= 10 ? 'starting' : 'success',
  ]
  expect(examine(chain)).toBe('14: healthy')
})

it('waits ten minutes, and up to six hours while a check shows progress', () => {
  expect(examine(() => ['loading:Indexing'])).toMatch(/^601: .*within 601 s/)
  expect(examine((s) => [`waiting:${s}`])).toMatch(/^601: /)
  expect(examine((s) => [s < 7200 ? `loading:${s >> 9}` : 'success'])).toBe('7203: healthy')
  expect(examine((s) => [`loading:${s}`])).toMatch(/^21601: /)
})

it('lets the owner set the deadline, which then holds for a failing check too', () => {
  const slow = (s: number) => [s < 900 ? 'failure' : 'success']
  expect(examine(slow, { timeout: 1000_000 })).toBe('903: healthy')
  expect(examine(() => ['starting'], { timeout: 5000 })).toMatch(/^6: /)
})

it.each([
  ['passing', running('success'), 3600, true],
  ['just started', running('starting'), 10, true],
  ['starting its daemons in turn', running('starting', 'waiting'), 10, true],
  ['waiting for something else', running('success', 'waiting'), 10, false],
  ['about to start', { ...running(), started: null }, 3600, true],
  ['stuck in its start', running('starting'), 3600, false],
  ['loading', running('success', 'loading'), 10, false],
  ['failing', running('failure'), 10, false],
  ['in error', { ...running(), error: { details: '', debug: '', info: null } }, 10, false],
  ['stopping', { ...running('success'), desired: { main: 'stopped' as const } }, 10, false],
])('tells whether a service that is %s has to turn healthy again', (_, status, age, expected) => {
  expect(countsAsHealthy(status, age * 1000)).toBe(expected)
})
