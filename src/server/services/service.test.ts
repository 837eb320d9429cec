import { setImmediate } from 'node:timers/promises'
import pLimit from 'p-limit'
import { pino } from 'pino'
import { expect, it, onTestFinished, vi } from 'vitest'
import { scratchFolder } from '../../../test/support/scratch.ts'
import { pathsFor } from '../paths.ts'
import { openState } from '../state/open.ts'
import { Service } from './service.ts'
import { newEntry } from './state.ts'

it('does not keep a change waiting behind the loads of other packages', async () => {
  const paths = pathsFor(await scratchFolder())
  await using store = await openState(paths)
  await store.update((state) => {
    const stateInfo: any = { state: 'installed', manifest: {} }
    state.public.packageData['db'] = newEntry({ stateInfo, s9pk: '', developerKey: '', icon: '' })
    state.private.services.packages['db'] = { slot: 0, intent: null } as any
  })
  const [network, sandboxes] = [{ disconnect: vi.fn() }, { remove: vi.fn() }]
  const reserve = { refill: vi.fn(), releaseIfFull: vi.fn() }
  const parts: any = { reserve, paths, store, network, sandboxes, log: pino({ enabled: false }) }
  const loads = pLimit(1)
  const otherLoad = Promise.withResolvers<undefined>()
  void loads(() => otherLoad.promise)
  const service = new Service(parts, 'db', { loads, inherited: false })
  service.wake()
  await setImmediate()
  expect(loads.pendingCount).toBe(1)

  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
  onTestFinished(() => void vi.useRealTimers())
  const change = service.change(async () => service.beginClosing())
  vi.advanceTimersByTime(30_000)
  await change

  otherLoad.resolve(undefined)
  expect(await loads(() => 'the place is free again')).toBe('the place is free again')
})
