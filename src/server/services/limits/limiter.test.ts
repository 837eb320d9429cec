import { afterEach, expect, test, vi } from 'vitest'
import type { Sandbox } from '../../../sandbox/sandbox.ts'
import type { Parts } from '../parts.ts'
import type { ResourceLimits } from '../state.ts'
import { Limiter } from './limiter.ts'

afterEach(() => void vi.useRealTimers())

test('sets a processor limit again each minute, for as long as there is one', async () => {
  vi.useFakeTimers()
  const limits: ResourceLimits = { memory: null, cpus: null }
  const parts = { store: { state: { public: { packageData: { web: { limits } } } } } }
  const sandbox = { setQuota: vi.fn(), memoryKills: () => Promise.resolve(0) }
  const limiter = new Limiter(parts as unknown as Parts, 'web')
  await limiter.adopt(sandbox as unknown as Sandbox, { inherited: false })

  async function setWithinAMinute(): Promise<unknown[]> {
    sandbox.setQuota.mockClear()
    await vi.advanceTimersByTimeAsync(60_000)
    return sandbox.setQuota.mock.calls.flat()
  }

  expect(await setWithinAMinute()).toEqual([])
  limits.cpus = 0.5
  expect(await setWithinAMinute()).toMatchObject([{ cpus: 0.5 }])
  await limiter.release()
  expect(vi.getTimerCount()).toBe(0)
})
