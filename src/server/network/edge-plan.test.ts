import { expect, test } from 'vitest'
import { modelState, published } from '../../../test/network/support/model.ts'
import { http, raw } from '../../../test/network/support/packages.ts'
import type { State } from '../state/model.ts'
import { refreshAddresses } from './addresses.ts'
import { disableBindings } from './bindings.ts'
import { addPrivateDomain, addPublicDomain } from './domains.ts'
import { listenersOf } from './edge-plan.ts'

const GATE = { type: 'bearer', tokens: ['sesame'], realm: null }

function targetFor(binding: { internalPort: number }) {
  const state = modelState()
  published(state, 'web', binding)
  return listenersOf(state).find(({ packageId }) => packageId === 'web')?.target
}

test('serves the API on both admin ports, with a certificate for each address', () => {
  const addresses = ['127.0.0.1', '192.168.1.10', '10.0.3.1', '::1', 'fd00::10']
  expect(listenersOf(modelState())).toMatchObject([
    {
      port: 443,
      addresses,
      tls: { names: ['localhost', ...addresses] },
      target: { kind: 'api' },
    },
    { port: 80, addresses, tls: null, target: { kind: 'api' } },
  ])
})

test('leads a TLS port to the sandbox, and leaves a raw one to the firewall', () => {
  expect(targetFor(http(8000, { auth: GATE }))).toEqual({
    kind: 'service',
    address: '10.0.3.2',
    port: 8000,
    tls: null,
    alpn: { specified: ['http/1.1'] },
    forwardedHeaders: true,
    gate: GATE,
  })
  expect(targetFor(raw(8000))).toBeUndefined()
})

test('encrypts the onward leg only for a service that speaks TLS and names no protocol', () => {
  const speaksTls = (addSsl: object) => ({ ...http(443, addSsl), secure: { ssl: true } })
  expect(targetFor(speaksTls({ alpn: null, upstreamCertValidation: 'disable' }))).toMatchObject({
    tls: { validation: 'disable' },
  })
  expect(targetFor(speaksTls({}))).toMatchObject({ tls: null })
})

test('serves neither a disabled binding nor one whose gate has lost its secrets', () => {
  const state = modelState()
  published(state, 'web', http(80, { auth: GATE }))
  published(state, 'other', http(80))
  expect(listenersOf(state)).toHaveLength(4)
  delete state.private.network.proxyAuth.web
  disableBindings(state, 'other')
  expect(listenersOf(state).map(({ packageId }) => packageId)).toEqual([null, null])
})

const SITE = { packageId: 'web', hostId: 'main', fqdn: 'site.example.com', gateway: 'eth0' }
const LAN = '192.168.1.10'
const OF_ETH0 = [LAN, 'fd00::10', '2001:db8::10']

function refreshed(state: State, acme?: Parameters<typeof listenersOf>[1]) {
  refreshAddresses(state)
  return listenersOf(state, acme)
}

test('gives a domain the shared port and a redirect, and puts its name nowhere else', () => {
  const state = modelState()
  published(state, 'web', http(80))
  addPublicDomain(state, SITE)
  const acme = new Map([[SITE.fqdn, { thumbprint: 'print', certificate: 'issued' }]])
  const listeners = refreshed(state, acme).filter((one) => JSON.stringify(one).includes(SITE.fqdn))
  const tls = { names: [SITE.fqdn], certificate: 'issued' }
  const target = { kind: 'redirect', port: 443, thumbprint: 'print' }
  expect(listeners).toMatchObject([
    { port: 443, addresses: OF_ETH0, nameless: [], public: true, tls },
    ...OF_ETH0.map((address) => ({ port: 80, addresses: [address], public: true, target })),
  ])
})

test('a domain that is private too stays for the LAN when its public side is removed', () => {
  const state = modelState()
  published(state, 'web', http(80))
  addPublicDomain(state, SITE)
  addPrivateDomain(state, SITE)
  const both = refreshed(state).filter(({ domain }) => domain)
  state.public.packageData.web!.hosts.main!.publicDomains = {}
  const alone = refreshed(state).filter(({ domain }) => domain)
  expect([...both, ...alone]).toMatchObject([{ public: true }, { public: false }])
  // Or the outsiders' connections would go on.
  expect(alone[0]?.id).not.toBe(both[0]?.id)
})

test('a stream on its own port needs no SNI, and has port 80 only for ACME', () => {
  const state = modelState()
  const options = { preferredExternalPort: 8883, addXForwardedHeaders: false, alpn: null }
  published(state, 'web', http(1883, options))
  addPublicDomain(state, SITE)
  const inPublic = (acme?: Parameters<typeof listenersOf>[1]) =>
    refreshed(state, acme).filter((one) => one.public && one.addresses.includes(LAN))
  expect(inPublic()).toMatchObject([{ port: 8883, nameless: OF_ETH0 }])
  expect(
    inPublic(new Map([[SITE.fqdn, { thumbprint: 'print', certificate: null }]])),
  ).toMatchObject([{ port: 8883 }, { port: 80, target: { port: null, thumbprint: 'print' } }])
})

test('a WAN IP that is switched on has a certificate without the private addresses', () => {
  const state = modelState()
  const { gateways, host } = state.public.serverInfo.network
  gateways.eth0!.ipInfo.wanIp = '203.0.113.2'
  expect(refreshed(state).filter((one) => one.public)).toEqual([])
  host.bindings[80]!.addresses.enabled = ['203.0.113.2:443']
  expect(refreshed(state).filter((one) => one.public)).toMatchObject([
    { port: 443, addresses: [LAN], nameless: [LAN], tls: { names: ['203.0.113.2'] } },
  ])
})

test('a .local name that is switched off is refused on the plain port too', () => {
  const state = modelState()
  const { mdns, host } = state.public.serverInfo.network
  mdns.name = 'box.local'
  const plain = () => refreshed(state).find(({ tls }) => !tls)?.hosts
  expect(plain()).toEqual({ served: expect.arrayContaining(['box.local']), refused: [] })
  host.bindings[80]!.addresses.disabled = [['box.local', 80]]
  expect(plain()).toEqual({
    served: expect.not.arrayContaining(['box.local']),
    refused: ['box.local'],
  })
})
