import * as fc from 'fast-check'
import { createRequire } from 'node:module'
import { expect, test } from 'vitest'
import {
  bound,
  modelState,
  NO_REQUEST,
  published,
  servedOn,
} from '../../../test/network/support/model.ts'
import {
  exported,
  exportedRange,
  http,
  range,
  raw,
} from '../../../test/network/support/packages.ts'
import { canSwitch } from '../../package/abi/switches.ts'
import { enabledAddresses } from '../../sdk/interfaces/filter.ts'
import { activeAddresses, addressesAreCurrent, refreshAddresses } from './addresses.ts'
import { bindAdmin } from './admin.ts'
import { disableBindings, reassignPort } from './bindings.ts'
import { addPrivateDomain, addPublicDomain } from './domains.ts'
import { listenersOf } from './edge-plan.ts'
import { exportRangeInterface } from './interfaces.ts'
import { setHostname } from './mdns/name.ts'
import { bindRange } from './ranges.ts'
import { switchAddress, type SwitchRequest } from './switch-address.ts'

const sdk = createRequire(import.meta.url)('@start9labs/start-sdk')
const INTERNAL = ['127.0.0.1', '10.0.3.1']
const ADMIN = { packageId: null, hostId: 'admin', internalPort: 80 }

function machine(params: { internalPort: number } = raw(7000)) {
  const state = modelState()
  setHostname(state, 'attic')
  published(state, 'web', params)
  const host = state.public.packageData.web!.hosts.main!
  const { ipInfo } = state.public.serverInfo.network.gateways.eth0!
  const binding = () => host.bindings[params.internalPort]!
  return {
    ...{ state, host, ipInfo, binding },
    served: (port = 7000) =>
      servedOn(state, binding(), port).filter((one) => ![...INTERNAL, '::1'].includes(one)),
    names: () => activeAddresses(binding()).map(({ hostname }) => hostname),
    set(hostname: string, enabled: boolean | null, port = 7000, more: Partial<SwitchRequest> = {}) {
      const ref = { packageId: 'web', hostId: 'main', internalPort: params.internalPort }
      switchAddress(state, {
        ...ref,
        table: 'bindings',
        address: { hostname, port },
        enabled,
        ...more,
      })
      refreshAddresses(state)
      expect(addressesAreCurrent(state)).toBe(true)
    },
    lease(...addresses: string[]) {
      ipInfo.subnets = addresses.map((address) => `${address}/24`)
      refreshAddresses(state)
    },
  }
}

test('an address that is off stays off when its lease ends, changes and returns', () => {
  const { set, lease, served } = machine()
  expect(served()).toEqual(['192.168.1.10'])
  set('192.168.1.10', false)
  for (const addresses of [[], ['192.168.7.7'], ['192.168.1.10']]) {
    lease(...addresses)
    expect(served()).toEqual([])
  }
  lease('192.168.7.7')
  set('192.168.7.7', true)
  lease('192.168.1.10')
  expect(served()).toEqual(['192.168.1.10'])
})

test('of two addresses on one interface, each keeps its switch, and a third is off', () => {
  const { set, lease, served } = machine()
  lease('10.1.0.1', '10.2.0.1')
  set('10.1.0.1', false)
  lease()
  lease('10.2.0.1')
  expect(served()).toEqual(['10.2.0.1'])
  lease('10.1.0.1', '10.2.0.1', '10.3.0.1')
  expect(served()).toEqual(['10.2.0.1'])
})

test('a public address is on for its own lease alone, until the owner closes the port', () => {
  const { set, lease, served } = machine()
  lease('203.0.113.5')
  expect(served()).toEqual([])
  set('203.0.113.5', true)
  lease('203.0.113.6')
  expect(served()).toEqual([])
  lease('203.0.113.5')
  expect(served()).toEqual(['203.0.113.5'])

  lease('203.0.113.6')
  set('203.0.113.6', true)
  set('203.0.113.6', null)
  lease('203.0.113.5', '203.0.113.6')
  expect(served()).toEqual([])
})

test('a router’s address arrives on the LAN, and asks for its forward only while it is on', () => {
  const { state, host, ipInfo, set, served } = machine()
  ipInfo.wanIp = '203.0.113.2'
  refreshAddresses(state)
  set('192.168.1.10', false)
  expect([served(), host.portForwards]).toEqual([[], []])
  set('203.0.113.2', true)
  expect(served()).toEqual(['192.168.1.10'])
  expect(host.portForwards).toEqual([
    { src: '203.0.113.2:7000', dst: '192.168.1.10:7000', gateway: 'eth0', count: 1 },
  ])
})

test('.local stays off under a new name, and is off while its IP addresses are', () => {
  const { state, set, names } = machine()
  set('attic.local', false)
  setHostname(state, 'cellar')
  refreshAddresses(state)
  expect(names()).not.toContain('cellar.local')
  set('cellar.local', true)
  expect(names()).toContain('cellar.local')
  set('192.168.1.10', false)
  expect(names()).toEqual(INTERNAL)
  expect(() => set('cellar.local', true)).toThrow('Switch one of them on first')
})

test('switches survive a restart, a port that is added and a port that is moved', () => {
  const { state, set, lease, served } = machine()
  lease('192.168.1.10', '203.0.113.5')
  set('192.168.1.10', false)
  set('203.0.113.5', true)
  disableBindings(state, 'web')
  bound(state, 'web', { ...raw(7000), addSsl: { preferredExternalPort: 7443 } })
  expect([served(7000), served(7443)]).toEqual([['203.0.113.5'], []])
  const next = reassignPort(state, 'web', 7000, [])
  refreshAddresses(state)
  expect(served(next)).toEqual(['203.0.113.5'])
})

test('a range has names and switches, which move with it', () => {
  const { state, host, set } = machine()
  const move = (first: number) => {
    bindRange(state, 'web', range(9000, first, 10), new Map())
    exportRangeInterface(state, 'web', exportedRange(9000))
    refreshAddresses(state)
    return activeAddresses(host.bindingRanges[9000]!).map(({ hostname }) => hostname)
  }
  expect(move(9000)).toEqual(['127.0.0.1', '192.168.1.10', '10.0.3.1', 'attic.local'])
  set('192.168.1.10', false, 9000, { table: 'bindingRanges', internalPort: 9000 })
  expect(move(9100)).toEqual(INTERNAL)
})

test('--listen opens a public address for the admin ports alone, which keep it when they move', () => {
  const { state, lease, served } = machine()
  state.private.network.listen = '203.0.113.5'
  bindAdmin(state, NO_REQUEST)
  lease('203.0.113.5')
  expect(served()).toEqual([])
  state.private.network.listen = null
  bindAdmin(state, { ...NO_REQUEST, httpsPort: 9443 })
  refreshAddresses(state)
  const admin = state.public.serverInfo.network.host.bindings[80]!
  expect(servedOn(state, admin, 9443)).toContain('203.0.113.5')
})

test('the edge is told only of real names that are off', () => {
  const { state, set } = machine()
  set('attic.local', false, 80, ADMIN)
  set('192.168.1.10', false, 80, ADMIN)
  const plain = listenersOf(state).find(({ id }) => id === 'admin-http')
  expect(plain?.hosts?.refused).toEqual(['attic.local'])
})

test.each([
  ['127.0.0.1', 7000, 'cannot be switched off'],
  ['10.0.3.1', 7000, 'cannot be switched off'],
  ['192.168.1.10', 7001, 'not an address of this port'],
])('refuses to switch off %s:%i', (hostname, port, message) => {
  expect(() => machine().set(hostname, false, port)).toThrow(message)
})

test('after any switching, both SDKs show a package exactly the addresses that answer', async () => {
  const flips = fc.array(fc.tuple(fc.nat(), fc.boolean()), { maxLength: 12 })
  const property = fc.property(flips, (sequence) => {
    const { state, host, ipInfo, binding, set } = machine(http(80))
    const ref = { packageId: 'web', hostId: 'main', gateway: 'eth0' }
    ipInfo.wanIp = '203.0.113.2'
    addPublicDomain(state, { ...ref, fqdn: 'www.example.com' })
    addPrivateDomain(state, { ...ref, fqdn: 'web.home.arpa' })
    refreshAddresses(state)
    const { addresses } = binding()
    for (const [index, on] of sequence) {
      const switchable = addresses.available.filter((one) => canSwitch(one, addresses))
      const { hostname, port } = switchable[index % switchable.length]!
      set(hostname, on, port!)
    }
    const active = activeAddresses(binding())
    expect(sdk.utils.filledAddress(host, exported(80).addressInfo).hostnames).toEqual(active)
    expect(enabledAddresses(addresses as any)).toEqual(active)
  })
  await fc.assert(property, { numRuns: 40 })
})
