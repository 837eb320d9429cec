import { expect, test } from 'vitest'
import { modelState, published } from '../../../test/network/support/model.ts'
import { exportedRange, http, range } from '../../../test/network/support/packages.ts'
import { addressesAreCurrent, refreshAddresses, servedOn } from './addresses.ts'
import { addPublicDomain, removeDomain } from './domains.ts'
import { exportRangeInterface } from './interfaces.ts'
import { certifiableNames, checkKeyNames } from './names.ts'
import { exportUrl } from './plugin-urls.ts'
import { bindRange } from './ranges.ts'
import { interfaceUrls } from './urls.ts'

const REF = { packageId: 'web', hostId: 'main', fqdn: 'www.example.com', gateway: 'eth0' }

function withDomain() {
  const state = modelState({ web: {}, other: {}, tor: {} })
  const binding = published(state, 'web', http(80, { preferredExternalPort: 7443 }))
  published(state, 'other', http(80))
  bindRange(state, 'web', range(42000, 42000, 500), new Map())
  exportRangeInterface(state, 'web', exportedRange(42000))
  addPublicDomain(state, REF)
  refreshAddresses(state)
  const { hosts } = state.public.packageData.web!
  const urls = () => interfaceUrls(hosts).flatMap(({ kind, url }) => (kind === 'domain' ? url : []))
  return { state, binding, host: hosts.main!, urls }
}

test('a domain has its gateway’s ports, a certificate, and a list of what to forward', () => {
  const { state, binding, host, urls } = withDomain()
  expect(urls()).toEqual(['https://www.example.com:7443/', 'turn://www.example.com:42000'])
  expect(certifiableNames('web', binding)).toContain(REF.fqdn)
  expect(servedOn(binding, 7443)).not.toContain(REF.fqdn)
  expect(host.portForwards).toEqual([
    { src: '0.0.0.0:7443', dst: '192.168.1.10:7443', gateway: 'eth0', count: 1 },
    { src: '0.0.0.0:42000', dst: '192.168.1.10:42000', gateway: 'eth0', count: 500 },
  ])
  expect(addressesAreCurrent(state)).toBe(true)
})

test('removing a domain takes all of that away', () => {
  const { state, binding, host, urls } = withDomain()
  removeDomain(state, REF, 'publicDomains')
  refreshAddresses(state)
  expect(urls()).toEqual([])
  expect(certifiableNames('web', binding)).not.toContain(REF.fqdn)
  expect(host.portForwards).toEqual([])
})

test('its key is for its package alone, even if a plugin gives the name to another', () => {
  const { state } = withDomain()
  const binding = { packageId: 'other', hostId: 'main', internalPort: 80 }
  const address = { hostname: REF.fqdn, port: 443, ssl: true, public: true, info: null }
  const hostnameInfo = { ...binding, ...address }
  exportUrl(state, 'tor', { hostnameInfo, removeAction: null, overflowActions: [] })
  expect(() => checkKeyNames(state, 'web', [REF.fqdn])).not.toThrow()
  expect(() => checkKeyNames(state, 'other', [REF.fqdn])).toThrow('cannot have a key')
})

test.each([
  [{ packageId: 'other' }, 'belongs to web'],
  [{ hostId: 'constructor' }, 'Its hosts are: main'],
  [{ gateway: 'lxcbr0' }, 'These can have it: eth0'],
  [{ fqdn: 'new.example.com', gateway: undefined }, 'Name the gateway'],
])('refuses %j', (changes, message) => {
  expect(() => addPublicDomain(withDomain().state, { ...REF, ...changes })).toThrow(message)
})
