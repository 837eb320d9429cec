import { pino } from 'pino'
import { expect, test, vi } from 'vitest'
import { modelState } from '../../../test/network/support/model.ts'
import { toFormat4 } from '../state/format-4.ts'
import { giveUpgradeNotice } from './upgrade-notice.ts'

test.each([
  ['a new server is not told', false, null, 0],
  ['an upgraded one is told once', true, null, 1],
  ['an upgraded one on loopback is not told', true, '127.0.0.1', 0],
])('of what stops answering, %s', async (_, isUpgraded, listen, times) => {
  const state: any = modelState()
  state.private.network.listen = listen
  if (isUpgraded) toFormat4(state)
  const store: any = { state, update: async (recipe) => recipe(state) }
  const notify = vi.fn()
  const start = () => giveUpgradeNotice(store, { notify }, pino({ enabled: false }))
  await start()
  await start()
  expect(notify).toHaveBeenCalledTimes(times)
})
