import { expect, test } from 'vitest'
import { needOf } from './dependency-need.ts'

const requirement: any = { kind: 'running', versionRange: '>=2:0', healthChecks: ['sql'] }
const task = { packageId: 'db', actionId: 'configure', severity: 'critical' }

function database({
  state = 'installed',
  version = '2.1:0',
  satisfies = [],
  ...status
}: any = {}): any {
  const healthy = {
    desired: { main: 'running' },
    started: 'once',
    health: { sql: { result: 'success' } },
  }
  return {
    id: 'db',
    stateInfo: { state },
    manifest: { version, satisfies },
    statusInfo: { ...healthy, ...status },
  }
}

test.each([
  ['met', database()],
  ['met', database({ version: '#fork:1:0', satisfies: ['2:0'] })],
  ['absent', undefined],
  ['busy', database({ state: 'updating' })],
  ['version', database({ version: '1:0', desired: { main: 'stopped' } })],
  ['stopped', database({ desired: { main: 'stopped' } })],
  ['unhealthy', database({ started: null })],
  ['unhealthy', database({ health: { sql: { result: 'failure' } } })],
  ['unhealthy', database({ health: {} })],
])('finds the first need: %s', (kind, dependency) => {
  expect(needOf({ tasks: {} }, requirement, dependency).kind).toBe(kind)
})

test('asks for a critical task only while it is active', () => {
  const needWith = (active: boolean) =>
    needOf({ tasks: { one: { task, active } } } as any, requirement, database())
  expect(needWith(true)).toEqual({ kind: 'task', task })
  expect(needWith(false)).toEqual({ kind: 'met' })
})

test('lets a dependency that need only exist be stopped, and admits nothing to a broken range', () => {
  const stopped = database({ desired: { main: 'stopped' } })
  expect(needOf({ tasks: {} }, { ...requirement, kind: 'exists' }, stopped).kind).toBe('met')
  expect(needOf({ tasks: {} }, { ...requirement, versionRange: '((' }, stopped).kind).toBe(
    'version',
  )
})
