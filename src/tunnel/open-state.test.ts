import { join } from 'node:path'
import { expect, test } from 'vitest'
import { scratchFolder } from '../../test/support/scratch.ts'
import { sampleState } from '../../test/support/tunnel-state.ts'
import { Store } from '../sync/server/index.ts'
import { addDevice } from './devices/devices.ts'
import { addForward } from './forwards/forwards.ts'
import { initialState, openState } from './open-state.ts'
import type { TunnelState } from './state.ts'
import { addSubnet, setDns } from './subnets/subnets.ts'

/** The pointers to all leaves, with `*` for a key that is an address or a port. */
function shapeOf(value: any, pointer = ''): string[] {
  const keys = value?.constructor === Object ? Object.keys(value) : []
  const below = keys.flatMap((key) =>
    shapeOf(value[key], `${pointer}/${key.replace(/^\d.*/, '*')}`),
  )
  return keys.length === 0 ? [pointer] : [...new Set(below)].sort()
}

function stateInUse(): TunnelState {
  const state = initialState()
  const subnet = addSubnet(state, { name: 'Home' }, [])
  const { ip } = addDevice(state, { name: 'Attic', kind: 'server', allTraffic: true })
  setDns(state, subnet, { mode: 'device', deviceIp: ip })
  addForward(state, { externalPort: 443, protocol: 'both', target: { ip, port: null } }, [])
  const other = addSubnet(state, { name: 'Guests' }, [])
  addDevice(state, { subnet: other, name: 'Visitor', kind: 'client', allTraffic: false })
  setDns(state, other, { mode: 'custom', servers: ['198.51.100.53'] })
  return state
}

// When this fails, the state has changed shape: add a migration. format-1.json stays as it is.
test('opens a state of format 1 in the shape of a new one', async () => {
  const file = join(await scratchFolder(), 'tunnel.db')
  await (await Store.open({ file, initial: sampleState() })).close()
  await using store = await openState(file)
  expect(shapeOf(store.state)).toEqual(shapeOf(stateInUse()))
  expect(store.state.private.deviceKeys).toEqual(sampleState().private.deviceKeys)
})
