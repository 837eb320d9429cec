import { expect, test } from 'vitest'
import type { Host, HostnameMetadata } from '#src/package/abi/network'
import { addressToOpen, type Address } from './interfaces.ts'

const at = (url: string, kind: Address['kind'] = 'lan'): Address => ({ interface: 'ui', url, kind })

const ADDRESSES = [
  at('https://192.168.1.20:50000'),
  at('https://10.8.0.1:50000'),
  at('https://127.0.0.1:50000', 'loopback'),
  at('http://127.0.0.1:50001', 'loopback'),
]

test.each([
  ['https://10.8.0.1', 'https://10.8.0.1:50000/'],
  ['https://attic.example', 'https://192.168.1.20:50000/'],
  ['https://localhost', 'https://127.0.0.1:50000/'],
  ['http://localhost:8080', 'http://127.0.0.1:50001/'],
])('from a page at %s, opens %s', (page, expected) => {
  expect(addressToOpen(ADDRESSES, new URL(page))).toBe(expected)
})

test('opens nothing that is out of reach, broken or no web address', () => {
  const addresses = [
    at('https://127.0.0.1:50000', 'loopback'),
    { ...at('https://192.168.1.20:50000'), problem: 'The port is taken.' },
    at('javascript://192.168.1.20/%0Aalert(1)'),
    at('192.168.1.20:22'),
  ]
  expect(addressToOpen(addresses, new URL('https://192.168.1.20'))).toBeNull()
})

function hostWith(
  names: Record<string, [kind: HostnameMetadata['kind'], isPublic: boolean]>,
): Host {
  const available = Object.entries(names).map(([hostname, [kind, isPublic]]) => ({
    hostname,
    public: isPublic,
    metadata: { kind },
  }))
  return { bindings: { 80: { addresses: { available } } }, bindingRanges: {} } as unknown as Host
}

const HOSTS = [
  hostWith({
    'attic.home.arpa': ['private-domain', false],
    'attic.example.com': ['public-domain', true],
    '198.51.100.7': ['ipv4', true],
  }),
  hostWith({
    '192.168.1.20': ['ipv4', false],
    'attic.local': ['mdns', false],
    '2001:db8::20': ['ipv6', true],
    'notes.example.com': ['public-domain', true],
    'notes.home.arpa': ['private-domain', false],
  }),
]

test.each([
  ['attic.local', 'attic.local:50000'],
  ['attic.home.arpa', 'notes.home.arpa'],
  ['attic.example.com', 'notes.example.com'],
  ['198.51.100.7', '[2001:db8::20]:50000'],
  ['attic.fritz.box', '192.168.1.20:50000'],
])('from a page at %s, prefers the like of it, %s', (page, expected) => {
  const addresses = [
    at('https://192.168.1.20:50000'),
    at('https://[2001:db8::20]:50000'),
    at('https://attic.local:50000', 'mdns'),
    at('https://notes.example.com', 'domain'),
    at('https://notes.home.arpa', 'domain'),
  ]
  expect(addressToOpen(addresses, new URL(`https://${page}`), HOSTS)).toBe(`https://${expected}/`)
})
