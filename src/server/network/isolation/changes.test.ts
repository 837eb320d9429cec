import { expect, test } from 'vitest'
import { modelState } from '../../../../test/network/support/model.ts'
import type { State } from '../../state/model.ts'
import { forgetAccessTo, setAccess, setIsolation } from './changes.ts'
import { mayAskUpstream } from './names.ts'
import { isolationOf } from './peers.ts'
import { publicNeighbours } from './plan.ts'

const model = () =>
  modelState({
    app: { dependencies: { db: { optional: false }, absent: { optional: false } } },
    db: {},
    search: {},
  })

const viewOf = ({ public: { packageData } }: State, id: string) =>
  isolationOf(packageData, packageData[id]!)

test('lists installed dependencies and allowed services, from both sides', () => {
  const state = model()
  for (const to of ['search', 'search', 'db']) setAccess(state, { from: 'app', to, allowed: true })
  expect(viewOf(state, 'app')).toMatchObject({
    publishedPorts: true,
    reaches: [
      { id: 'db', why: 'dependency' },
      { id: 'search', why: 'allowed' },
    ],
    reachedBy: [],
  })
  expect(viewOf(state, 'search')).toMatchObject({ reaches: [], reachedBy: [{ id: 'app' }] })
})

test.each([
  ['app', 'app', true, /can always reach itself/],
  ['app', 'db', false, /depends on db/],
  ['app', 'absent', true, /absent is not installed/],
  ['constructor', 'db', true, /constructor is not installed/],
])('refuses to set the access of %s to %s to %s', (from, to, allowed, cause) => {
  expect(() => setAccess(model(), { from, to, allowed })).toThrow(cause)
})

test('allows nothing to a service that is being uninstalled', () => {
  const state = model()
  state.public.packageData.search!.stateInfo.state = 'removing'
  expect(() => setAccess(state, { from: 'app', to: 'search', allowed: true })).toThrow(/search/)
})

test('neither a rollback nor an undone update brings a forgotten allowance back', () => {
  const state = model()
  setAccess(state, { from: 'app', to: 'search', allowed: true })
  const entry = state.public.packageData.app!
  const [previous, kept] = [structuredClone(entry), structuredClone(entry)]
  const record = { intent: { kind: 'install', previous }, rollback: { entry: kept } }
  Object.assign(state.private.services.packages, { app: record })
  forgetAccessTo(state, 'search')
  expect([entry, previous, kept].map(({ isolation }) => isolation.allowed)).toEqual([[], [], []])
})

test('only the cut from the internet keeps names local, and only for that service', () => {
  const state = model()
  setIsolation(state, { id: 'app', lan: false })
  expect(mayAskUpstream(state, '10.0.3.2')).toBe(true)
  setIsolation(state, { id: 'app', internet: false })
  expect(['10.0.3.2', '10.0.3.3'].map((one) => mayAskUpstream(state, one))).toEqual([false, true])
  expect(viewOf(state, 'app')).toMatchObject({ lan: false, internet: false, publishedPorts: false })
})

test('public networks on a link, public routers and the WAN address count as the LAN', () => {
  const state = model()
  const { ipInfo } = state.public.serverInfo.network.gateways.eth0!
  Object.assign(ipInfo, { lanIp: ['192.168.1.1', '198.51.100.1'], wanIp: '203.0.113.2' })
  expect(publicNeighbours(state, ['192.168.1.0/24', '192.0.2.0/24'])).toEqual([
    '192.0.2.0/24',
    '198.51.100.1',
    '203.0.113.2',
  ])
})
