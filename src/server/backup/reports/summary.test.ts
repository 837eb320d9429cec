import { marked } from 'marked'
import { expect, test } from 'vitest'
import { WAITING } from '../job-run.ts'
import type { Job, ServiceResult } from '../job.ts'
import { asMarkdown, summaryOf } from './summary.ts'

const result = (facts: Partial<ServiceResult>): ServiceResult => ({
  ...{ ...WAITING, status: 'succeeded', point: null, added: null, reached: null },
  ...facts,
})

const job = (facts: Partial<Job>): Job => ({
  ...{ ...WAITING, id: '', kind: 'backup', targetId: 'usb', schedule: null, status: 'failed' },
  ...{ startedAt: '', endedAt: '', services: {} },
  ...facts,
})

test('gives each service its own result, failures first', () => {
  const services = { db: result({}), web: result({ status: 'failed', error: 'No\nroom' }) }
  expect(summaryOf(job({ services, schedule: 'nightly' }))).toEqual({
    title: 'The backup to usb failed',
    message: 'Failed: web\nSucceeded: db\nSchedule: nightly',
    details: 'web: failed. No\n  room\ndb: backed up.',
  })
})

test('says how far each rehearsal got, and when there was none', () => {
  const verified = { kind: 'verify', status: 'succeeded' } as const
  const services = { a: result({ reached: 'healthy' }), b: result({ reached: 'restored' }) }
  expect(summaryOf(job({ ...verified, services })).details).toMatch(
    /^a: .*healthy.*\nb: .*not started/,
  )
  expect(summaryOf(job(verified)).message).toContain('No restore was rehearsed')
})

test.each(['\n', '\r', '\r\n', '\n\n'])('keeps what a package says after %j as text', (gap) => {
  const error = [
    'x',
    '# Title',
    '```',
    '[a](https://example.com)',
    '<img src=x>',
    'db: backed up.',
  ].join(gap)
  const { details } = summaryOf(job({ services: { web: result({ status: 'failed', error }) } }))
  expect(marked.lexer(asMarkdown(details)).map(({ type }) => type)).toEqual(['code'])
  expect(details).not.toMatch(/^db:/m)
})
