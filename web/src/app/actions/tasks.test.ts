import { expect, test } from 'vitest'
import type { Package } from '../packages/package.ts'
import { activeTasks } from './tasks.ts'

const ACTIONS = {
  any: { name: 'Any', visibility: 'hidden', allowedStatuses: 'any' },
  running: { name: 'Running', visibility: 'enabled', allowedStatuses: 'only-running' },
  stopped: { name: 'Stopped', visibility: 'enabled', allowedStatuses: 'only-stopped' },
  off: { name: 'Off', visibility: { disabled: 'Why' }, allowedStatuses: 'any' },
}

const RUNNING = { statusInfo: { desired: { main: 'running' }, started: '2030-01-01' } }

/** Each task is written as `package action severity`. */
function service(id: string, tasks: string[], more = {}): Package {
  const entries = tasks.map((text) => {
    const [packageId, actionId, severity] = text.split(' ')
    return [text, { task: { packageId, actionId, severity }, active: !text.endsWith('met') }]
  })
  return {
    ...{ id, manifest: { title: id }, actions: ACTIONS, tasks: Object.fromEntries(entries) },
    ...{ stateInfo: { state: 'installed' }, currentDependencies: { db: { title: 'Database' } } },
    statusInfo: { desired: { main: 'stopped' }, started: null },
    ...more,
  } as unknown as Package
}

test('lists the active tasks, the most pressing first', () => {
  const a = service('a', ['a any optional', 'b any important', 'a off critical met'])
  const b = service('b', ['b any critical'])
  const listed = (id?: string) => activeTasks([a, b], id).map(({ replayId }) => replayId)
  expect(listed()).toEqual(['b any critical', 'b any important', 'a any optional'])
  expect(listed('a')).toEqual(['b any important', 'a any optional'])
})

test.each([
  ['db any important', {}, 'Database is not installed', 'install'],
  ['a any important', { stateInfo: { state: 'updating' } }, 'updated', 'view'],
  ['a constructor important', {}, 'does not offer', 'view'],
  ['a off important', {}, 'Why', null],
  ['a running important', {}, 'while a is running', 'start'],
  ['a running critical', {}, 'while a is running', 'force-start'],
  ['a stopped important', RUNNING, 'while a is stopped', 'stop'],
])('says what is in the way of "%s"', (task, state, text, fix) => {
  const [shown] = activeTasks([service('a', [task], state)])
  expect(shown?.obstacle).toEqual({ text: expect.stringContaining(text), fix })
})

test('does not force a start past a critical task that can be done now', () => {
  const tasks = activeTasks([service('a', ['a running critical', 'a any critical'])])
  expect(tasks.map(({ obstacle }) => obstacle?.fix)).toEqual(['view', undefined])
})
