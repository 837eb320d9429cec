import { expect, test } from 'vitest'
import type { Job } from '#src/server/backup/job'
import { standingOf } from './standing.ts'

const NOW = Date.parse('2030-01-31T00:00:00Z')
const YESTERDAY = '2030-01-30T00:00:00Z'

function job(targetId: string, status: Job['status'], changes: Partial<Job> = {}): Job {
  const work = { status, phase: null, progress: null, error: status === 'failed' ? 'Full' : null }
  const services = { notes: { ...work, point: null, added: null, reached: null } }
  const facts = { id: 'id', schedule: null, startedAt: YESTERDAY, endedAt: YESTERDAY }
  return { ...work, ...facts, kind: 'backup', targetId, services, ...changes }
}

function standing(succeededAt: string | null, ...jobs: Job[]) {
  const world = { jobs, targetIds: ['drive', 'cloud'], now: NOW }
  return standingOf('backup', { id: 'notes', succeededAt }, world)
}

test.each([
  [null, 'never'],
  ['2030-01-23T12:00:00Z', 'good'],
  ['2030-01-22T12:00:00Z', 'old'],
])('a last backup at %s is %s', (at, verdict) => {
  expect(standing(at).verdict).toBe(verdict)
})

test('a failure stands until that target has a success', () => {
  const failed = job('drive', 'failed')
  const since = [job('cloud', 'succeeded'), job('drive', 'cancelled'), job('drive', 'running')]
  expect(standing(YESTERDAY, ...since, failed)).toEqual({
    verdict: 'failed',
    failures: [{ targetId: 'drive', cause: 'Full' }],
  })
  expect(standing(YESTERDAY, job('drive', 'succeeded'), failed).verdict).toBe('good')
})

test('a job that failed before it listed its services counts for all, until the next', () => {
  const early = job('drive', 'failed', { services: {} })
  const next = job('drive', 'succeeded', { services: {} })
  expect(standing(YESTERDAY, early).verdict).toBe('failed')
  expect(standing(YESTERDAY, next, early).verdict).toBe('good')
})

test('failures of another kind, of another service or on a removed target do not count', () => {
  const services = { other: job('drive', 'failed').services['notes']! }
  const others = [job('drive', 'failed', { kind: 'verify' }), job('drive', 'failed', { services })]
  expect(standing(YESTERDAY, ...others, job('gone', 'failed')).verdict).toBe('good')
})
