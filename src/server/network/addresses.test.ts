import { createRequire } from 'node:module'
import { expect, test } from 'vitest'
import { bound, modelState, published, servedOn } from '../../../test/network/support/model.ts'
import {
  exported,
  exportedRange,
  http,
  range,
  raw,
} from '../../../test/network/support/packages.ts'
import { addressesAreCurrent, gatewayOf, refreshAddresses } from './addresses.ts'
import { disableBindings } from './bindings.ts'
import { clearInterfaces, exportInterface, exportRangeInterface } from './interfaces.ts'
import { bindRange } from './ranges.ts'
import { interfaceUrls } from './urls.ts'

const sdk = createRequire(import.meta.url)('@start9labs/start-sdk')
const WEB = { ...http(80, { preferredExternalPort: 7443 }), preferredExternalPort: 7080 }

test('lists TLS on every address, and plain text only on secure gateways', () => {
  const { available } = bound(modelState(), 'web', WEB).addresses
  expect(available.map((one) => [gatewayOf(one), one.hostname, one.port, one.ssl])).toEqual([
    ['lo', '127.0.0.1', 7443, true],
    ['lo', '127.0.0.1', 7080, false],
    ['eth0', '192.168.1.10', 7443, true],
    ['lxcbr0', '10.0.3.1', 7443, true],
    ['lxcbr0', '10.0.3.1', 7080, false],
    ['lo', '::1', 7443, true],
    ['eth0', 'fd00::10', 7443, true],
    ['eth0', '2001:db8::10', 7443, true],
  ])
})

test.each([
  [null, ['127.0.0.1', '192.168.1.10', '10.0.3.1', '::1', 'fd00::10']],
  ['127.0.0.1', ['127.0.0.1', '10.0.3.1']],
  ['192.168.1.10', ['127.0.0.1', '192.168.1.10', '10.0.3.1']],
  ['2001:db8::10', ['127.0.0.1', '10.0.3.1']],
])('with --listen %s, serves on %j', (listen, addresses) => {
  const state = modelState()
  state.private.network.listen = listen
  expect(servedOn(state, published(state, 'web', WEB), 7443)).toEqual(addresses)
})

test('serves the LAN only while a binding has an interface, and nothing once it is cleared', () => {
  const state = modelState()
  const binding = published(state, 'web', raw(7000))
  expect(servedOn(state, binding, 7000)).toEqual(['127.0.0.1', '192.168.1.10', '10.0.3.1'])
  clearInterfaces(state, 'web', [])
  expect(servedOn(state, binding, 7000)).toEqual(['127.0.0.1', '10.0.3.1'])
  disableBindings(state, 'web')
  expect(servedOn(state, binding, 7000)).toEqual([])
})

test('an interface that moves to another port closes the first to the LAN', () => {
  const state = modelState()
  const first = published(state, 'web', raw(7000))
  bound(state, 'web', raw(7001))
  exportInterface(state, 'web', exported(7001, 'port-7000'))
  expect(servedOn(state, first, 7000)).not.toContain('192.168.1.10')
})

test('an address that is switched off is not served, unless it is internal', () => {
  const state = modelState()
  const binding = published(state, 'web', raw(7000))
  binding.addresses.disabled.push(['192.168.1.10', 7000], ['127.0.0.1', 7000])
  expect(servedOn(state, binding, 7000)).toEqual(['127.0.0.1', '10.0.3.1'])
})

test('notices that the machine has moved', () => {
  const state = modelState()
  const binding = published(state, 'web', raw(7000))
  expect(addressesAreCurrent(state)).toBe(true)
  state.public.serverInfo.network.gateways.eth0!.ipInfo.subnets = ['192.168.2.20/24']
  expect(addressesAreCurrent(state)).toBe(false)
  refreshAddresses(state)
  expect(servedOn(state, binding, 7000)).toEqual(['127.0.0.1', '192.168.2.20', '10.0.3.1'])
})

test.each([
  { scheme: 'http', sslScheme: 'https', username: null, suffix: '/a?b=c' },
  { scheme: null, sslScheme: null, username: null, suffix: '' },
  { scheme: 'smp', sslScheme: 'smps', username: 'key:secret', suffix: '' },
])('shows the owner the URLs that the SDK shows the package, for %j', (parts) => {
  const state = modelState()
  const { net } = bound(state, 'web', WEB)
  net.assignedSslPort = 443
  refreshAddresses(state)
  const addressInfo = { hostId: 'main', internalPort: 80, ...parts }
  exportInterface(state, 'web', { ...exported(80), addressInfo })
  const { hosts } = state.public.packageData.web!

  const filled = sdk.utils.filledAddress(hosts.main, addressInfo)
  expect(filled.bridge.hostnames).toHaveLength(2)
  const expected = filled.filter({ exclude: { kind: 'bridge' } }).format()
  expect(
    interfaceUrls(hosts)
      .map(({ url }) => url)
      .toSorted(),
  ).toEqual(expected.toSorted())
})

test('shows a range by its first port', () => {
  const state = modelState()
  bindRange(state, 'web', range(7000, 8000, 10), new Map())
  exportRangeInterface(state, 'web', exportedRange(7000))
  refreshAddresses(state)
  expect(interfaceUrls(state.public.packageData.web!.hosts)).toMatchObject([
    { url: 'turn://192.168.1.10:8000', kind: 'lan' },
    { url: 'turn://127.0.0.1:8000', kind: 'loopback' },
  ])
})
