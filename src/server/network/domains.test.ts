import { expect, test } from 'vitest'
import { modelState, published } from '../../../test/network/support/model.ts'
import { exportedRange, http, range } from '../../../test/network/support/packages.ts'
import { addressesAreCurrent, refreshAddresses } from './addresses.ts'
import { addPrivateDomain, addPublicDomain, removeDomain } from './domains.ts'
import { exportRangeInterface } from './interfaces.ts'
import { certifiableNames, checkCertificateNames, checkKeyNames } from './names.ts'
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

test('no service can take a domain of the server, be it public or private, nor the reverse', () => {
  const { state } = withDomain()
  const server = { packageId: null, hostId: 'admin', gateway: 'eth0' }
  addPrivateDomain(state, { ...server, fqdn: 'attic.home.arpa' })
  for (const add of [addPublicDomain, addPrivateDomain]) {
    expect(() => add(state, { ...REF, fqdn: 'attic.home.arpa' })).toThrow('belongs to Croft')
    expect(() => add(state, { ...server, fqdn: REF.fqdn })).toThrow('belongs to web')
  }
})

test('a private domain’s key is for its package alone, and .local’s for any with a port', () => {
  const { state } = withDomain()
  const fqdn = 'web.home.arpa'
  state.public.serverInfo.network.mdns.name = 'attic.local'
  addPrivateDomain(state, { ...REF, fqdn })
  refreshAddresses(state)
  for (const hostname of [fqdn, 'printer.local']) {
    const address = { hostname, port: 443, ssl: true, public: false, info: null }
    const hostnameInfo = { packageId: 'other', hostId: 'main', internalPort: 80, ...address }
    exportUrl(state, 'tor', { hostnameInfo, removeAction: null, overflowActions: [] })
    expect(() => checkKeyNames(state, 'other', [hostname])).toThrow('cannot have a key')
  }
  expect(() => checkKeyNames(state, 'web', [fqdn, 'attic.local'])).not.toThrow()
  expect(() => checkKeyNames(state, 'tor', ['attic.local'])).toThrow('cannot have a key')
  expect(() => checkCertificateNames(state, ['printer.local'])).toThrow('printer.local')
})

test('adding it again changes only what is named', () => {
  const { state, host } = withDomain()
  const acme = 'https://ca.example.com/directory'
  expect(() => addPublicDomain(state, { ...REF, acme })).toThrow('not among the ACME providers')
  state.public.serverInfo.network.acme[acme] = { contact: [], caCertificate: null }
  addPublicDomain(state, { ...REF, acme })
  addPublicDomain(state, { ...REF, gateway: undefined })
  expect(host.publicDomains[REF.fqdn]).toEqual({ gateway: 'eth0', acme })
  addPublicDomain(state, { ...REF, acme: null })
  expect(host.publicDomains[REF.fqdn]?.acme).toBeNull()
})
