import { expect, test } from 'vitest'
import { modelState } from '../../../../test/network/support/model.ts'
import type { Exposure } from '../exposures.ts'
import { doorsOf } from './doors.ts'

const ADDRESSES = {
  eth0: '192.168.1.10',
  wlan0: '192.168.1.11',
  vpn0: '100.64.0.5',
  wan0: '203.0.113.5',
}
type Name = keyof typeof ADDRESSES

function machine(...names: Name[]) {
  const state = modelState({})
  const { gateways } = state.public.serverInfo.network
  const { eth0 } = gateways
  for (const name of names) {
    const ipInfo = { ...eth0!.ipInfo, name, subnets: [`${ADDRESSES[name]}/24`] }
    gateways[name] = { ...eth0!, ipInfo }
  }
  return state
}

function on(gateway: Name, more: Partial<Exposure> = {}): Exposure {
  const address = ADDRESSES[gateway]
  return { gateway, address, port: 443, ssl: true, hostname: address, public: false, ...more }
}

const domain = { hostname: 'app.example.com', public: true }

test('a subnet router reaches the LAN’s address while its own is on', () => {
  const state = machine('eth0', 'vpn0')
  expect(doorsOf(state, [[on('eth0'), on('vpn0')]])[0]).toMatchObject({ barred: [] })
  expect(doorsOf(state, [[on('eth0')]])[0]).toMatchObject({ barred: ['vpn0'] })
})

test('an interface that --listen leaves out has no switch, and is not barred', () => {
  const state = machine('eth0', 'vpn0')
  state.private.network.listen = ADDRESSES.eth0
  expect(doorsOf(state, [[on('eth0')]])[0]).toMatchObject({ barred: [] })
})

test('a second interface on the same network is not barred', () => {
  const [door] = doorsOf(machine('eth0', 'wlan0', 'vpn0'), [[on('eth0')]])
  expect(door).toMatchObject({ barred: ['vpn0'] })
})

test('a domain on a gateway is no way to what else is on that port elsewhere', () => {
  const admin = [on('eth0')]
  const app = [on('wan0', domain), on('eth0', { port: 50000 })]
  const doors = doorsOf(machine('eth0', 'wan0'), [admin, app])
  expect(doors.filter(({ port }) => port === 443)).toEqual([
    { address: ADDRESSES.eth0, port: 443, public: false, barred: ['wan0'], privateOn: [] },
    { address: ADDRESSES.wan0, port: 443, public: true, barred: [], privateOn: ['eth0'] },
  ])
})

test('a redirect opens its door to anyone, and keeps no other gateway from the admin port', () => {
  const admin = [on('eth0', { port: 80 }), on('vpn0', { port: 80 })]
  const [door] = doorsOf(machine('eth0', 'vpn0'), [admin], [on('eth0', { ...domain, port: 80 })])
  expect(door).toMatchObject({ public: true, barred: [], privateOn: ['vpn0'] })
})

test('an IPv6 address that is on does not make up for an IPv4 address that is off', () => {
  const state = machine('vpn0')
  const offer = [on('vpn0'), on('eth0', { address: 'fd00::10' })]
  expect(doorsOf(state, [offer]).map(({ barred }) => barred)).toEqual([['eth0'], []])
})
