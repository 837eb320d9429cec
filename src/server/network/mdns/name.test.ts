import { expect, test } from 'vitest'
import { modelState } from '../../../../test/network/support/model.ts'
import { giveUpName, mdnsNameOf, setHostname } from './name.ts'

test.each([
  ['attic', 'attic-3.local'],
  ['pi-4', 'pi-4-3.local'],
  ['a'.repeat(63), `${'a'.repeat(61)}-3.local`],
])('%s is numbered once for each conflict, however many links report it', (wanted, third) => {
  const state = modelState()
  setHostname(state, wanted)
  giveUpName(state, `${wanted}.local`)
  giveUpName(state, `${wanted}.local`)
  giveUpName(state, mdnsNameOf(state)!)
  expect(mdnsNameOf(state)).toBe(third)
})

test('follows the machine’s name, and is none on loopback or in a tunnel', () => {
  const state = modelState()
  const { serverInfo } = state.public
  setHostname(state, null)
  serverInfo.hostname = 'renamed'
  expect(mdnsNameOf(state)).toBe('renamed.local')
  state.private.network.listen = '127.0.0.1'
  expect(mdnsNameOf(state)).toBeNull()
  state.private.network.listen = null
  serverInfo.network.gateways.eth0!.ipInfo.deviceType = 'wireguard'
  expect(mdnsNameOf(state)).toBeNull()
})
