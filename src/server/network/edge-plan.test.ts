import { expect, test } from 'vitest'
import { modelState, published } from '../../../test/network/support/model.ts'
import { http, raw } from '../../../test/network/support/packages.ts'
import { disableBindings } from './bindings.ts'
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
      tls: { names: ['localhost', ...addresses, '2001:db8::10'] },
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
