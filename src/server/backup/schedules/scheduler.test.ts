import { beforeEach, expect, onTestFinished, test, vi } from 'vitest'
import { openParts } from '../../../../test/api/parts.ts'
import { untilAborted } from '../../../core/abort.ts'
import type { PackageEntry } from '../../services/state.ts'
import type { BackupParts } from '../backups.ts'
import { Jobs } from '../jobs.ts'
import type { Target } from '../state.ts'
import { scheduleOf } from './edit.ts'
import type { Schedule } from './schedule.ts'
import { Scheduler } from './scheduler.ts'

// Fake timers do not reach this module.
vi.mock('node:timers/promises', () => ({
  setTimeout: (ms: number) => new Promise((resolve) => setTimeout(resolve, ms)),
}))

const MINUTE = 60_000
const at = (day: number, time = '03:00') => new Date(`2027-01-${day}T${time}Z`).toISOString()

const NIGHTLY: Schedule = {
  ...{ kind: 'backup', targetId: 'usb', packageIds: null, retention: null },
  ...{ cron: '0 3 * * *', timeZone: 'UTC', lastRun: at(10), nextRun: at(11) },
}

beforeEach(() => {
  vi.useFakeTimers({ toFake: ['Date', 'setTimeout', 'clearTimeout', 'performance'] })
  onTestFinished(() => void vi.useRealTimers())
})

/** Lets time pass, with pauses in which the store can write and the calendar can load. */
async function pass(minutes: number): Promise<void> {
  for (let turn = 0; turn <= minutes; turn++) {
    if (turn > 0) await vi.advanceTimersByTimeAsync(MINUTE)
    for (let pause = 0; pause < 10; pause++) {
      await vi.advanceTimersByTimeAsync(10)
      await new Promise(setImmediate)
    }
  }
}

/** A daemon that starts at `now` on a state with this schedule. Its jobs end when told to. */
async function boot(now: string, changes: Partial<Schedule> = {}, loaded = Promise.resolve()) {
  await import('croner')
  vi.setSystemTime(now)
  const { store, log } = await openParts()
  void store.update((state) => {
    state.public.backups.schedules['nightly'] = { ...NIGHTLY, ...changes }
    state.public.backups.targets['usb'] = {} as Target
    state.public.packageData['web'] = {} as PackageEntry
  })
  const jobs = new Jobs({ store, log })
  const services = { get: () => ({ loaded: () => loaded }) }
  const runs: PromiseWithResolvers<void>[] = []
  const onStuck = vi.fn()
  const scheduler = new Scheduler({ store, log, jobs, services } as unknown as BackupParts, {
    onStuck,
    work: ({ signal }) =>
      untilAborted(runs[runs.push(Promise.withResolvers()) - 1]!.promise, signal),
  })
  async function close(): Promise<void> {
    await Promise.all([scheduler.close(), jobs.close(), pass(0)])
  }
  onTestFinished(close)
  scheduler.open()
  await pass(0)
  async function finish(): Promise<void> {
    runs.at(-1)!.resolve()
    await pass(0)
  }
  const stored = () => scheduleOf(store.state, 'nightly')
  return { store, jobs, scheduler, runs, onStuck, close, finish, stored }
}

test('runs at its time, and then waits for the next', async () => {
  const { runs, finish, stored } = await boot(at(11, '02:57'))
  await pass(2)
  expect(runs).toHaveLength(0)
  await pass(1)
  expect(runs).toHaveLength(1)
  await finish()
  await pass(3)
  expect(runs).toHaveLength(1)
  expect(stored()).toMatchObject({ lastRun: expect.stringContaining('11T03:00'), nextRun: at(12) })
})

test('makes up for many missed runs with one, after the services have loaded', async () => {
  const loading = Promise.withResolvers<void>()
  const { runs, finish, stored } = await boot(at(20, '12:00'), {}, loading.promise)
  await pass(1)
  expect(runs).toHaveLength(0)
  loading.resolve()
  await pass(0)
  await finish()
  await pass(2)
  expect(runs).toHaveLength(1)
  expect(stored().nextRun).toBe(at(21))
})

test.each([
  ['waits for a restore if it has never run', null, 0],
  ['does not wait for a restore if it has run before', at(10), 1],
])('%s', async (_, lastRun, meanwhile) => {
  const { store, jobs, runs } = await boot(at(11, '02:59'), { lastRun })
  void store.update((state) => void (state.public.backups.targets['other'] = {} as Target))
  await pass(0)
  const restore = Promise.withResolvers<void>()
  const request = { kind: 'restore', targetId: 'other', schedule: null, services: [] } as const
  void jobs.submit(request, ({ signal }) => untilAborted(restore.promise, signal))
  await pass(3)
  expect(runs).toHaveLength(meanwhile)
  restore.resolve()
  await pass(2)
  expect(runs).toHaveLength(1)
})

test('does not repeat a run that failed before its next time', async () => {
  const { runs, stored } = await boot(at(11))
  runs[0]!.reject(new Error('No target'))
  await pass(3)
  expect(runs).toHaveLength(1)
  expect(stored().nextRun).toBe(at(12))
})

test('still owes a run that shutdowns cut short, however many', async () => {
  let schedule = NIGHTLY
  for (const time of ['03:00', '04:00', '05:00']) {
    const { runs, close, stored } = await boot(at(11, time), schedule)
    expect(runs).toHaveLength(1)
    await close()
    schedule = stored()
  }
  expect(schedule).toEqual(NIGHTLY)
})

test('tries a run that a crash cut short once more, and no more', async () => {
  const first = await boot(at(11))
  const second = await boot(at(11, '03:05'), first.stored())
  const third = await boot(at(11, '03:10'), second.stored())
  expect([first, second, third].map(({ runs }) => runs.length)).toEqual([1, 1, 0])
  expect(third.stored().nextRun).toBe(at(12))
})

test('skips the times that pass while a run is still going', async () => {
  const { runs, scheduler, finish, stored } = await boot(at(11), { cron: '*/2 * * * *' })
  await pass(5)
  await expect(scheduler.run('nightly')).rejects.toThrow('running already')
  await finish()
  expect(runs).toHaveLength(1)
  expect(stored().nextRun).toBe(at(11, '03:06'))
})

test('keeps its next time after a run by hand', async () => {
  const { runs, scheduler, finish, stored } = await boot(at(10, '12:00'))
  await Promise.all([scheduler.run('nightly'), pass(0)])
  await finish()
  expect(runs).toHaveLength(1)
  expect(stored()).toMatchObject({ lastRun: expect.stringContaining('10T12'), nextRun: at(11) })
})

test('runs once, within a minute, after a suspension or a jump ahead', async () => {
  const { runs, finish, stored } = await boot(at(10, '12:00'))
  vi.setSystemTime(at(25, '12:00'))
  await pass(1)
  await finish()
  await pass(2)
  expect(runs).toHaveLength(1)
  expect(stored().nextRun).toBe(at(26))
})

test('repeats no run when the clock goes back a little', async () => {
  const { runs, finish, stored } = await boot(at(11))
  await finish()
  vi.setSystemTime(at(11, '02:58'))
  await pass(4)
  expect(runs).toHaveLength(1)
  expect(stored().nextRun).toBe(at(12))
})

test('does not wait for a time that a wrong clock gave it', async () => {
  const wrong = { lastRun: at(28), nextRun: at(29) }
  const running = await boot(at(28, '12:00'), wrong)
  vi.setSystemTime(at(12, '12:00'))
  await pass(1)
  const restarted = await boot(at(12, '12:00'), wrong)
  const neverRun = await boot(at(12, '12:00'), { ...wrong, lastRun: null })
  for (const { stored } of [running, restarted, neverRun]) {
    expect(stored()).toMatchObject({ lastRun: null, nextRun: at(13) })
  }
})

test('leaves a restored schedule its day of rest', async () => {
  const { stored } = await boot(at(12, '12:00'), { lastRun: null, nextRun: at(14) })
  expect(stored().nextRun).toBe(at(14))
})

test('runs daily if its time zone is no longer known', async () => {
  const { finish, stored } = await boot(at(11), { timeZone: 'Mars/Olympus' })
  await finish()
  expect(stored().nextRun).toContain('01-12T03:00')
})

test('follows the state, whoever changes it', async () => {
  const { store, runs, finish } = await boot(at(10, '12:00'))
  void store.update(({ public: { backups } }) => {
    backups.schedules = { other: { ...NIGHTLY, lastRun: null, nextRun: at(10) } }
  })
  await pass(0)
  expect(runs).toHaveLength(1)
  void store.update(({ public: { backups } }) => void (backups.schedules = {}))
  await finish()
  expect(store.state.public.backups.schedules).toEqual({})
  await pass(1)
  expect(vi.getTimerCount()).toBe(0)
})

test('reports once that it cannot write the state, and runs when it can', async () => {
  const { store, runs, onStuck } = await boot(at(11, '02:59'))
  const update = vi.spyOn(store, 'update').mockRejectedValue(new Error('The disk is full'))
  await pass(6)
  expect(onStuck.mock.calls).toMatchObject([['nightly', { message: 'The disk is full' }]])
  expect(runs).toHaveLength(0)
  update.mockRestore()
  await pass(2)
  expect(runs).toHaveLength(1)
})

test('does not run again because it could not write that it has run', async () => {
  const { store, runs, finish, stored } = await boot(at(11))
  const update = vi.spyOn(store, 'update').mockRejectedValue(new Error('The disk is full'))
  await finish()
  await pass(3)
  update.mockRestore()
  await pass(2)
  expect(runs).toHaveLength(1)
  expect(stored().nextRun).toBe(at(12))
})
