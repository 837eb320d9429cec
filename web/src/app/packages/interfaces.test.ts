import { expect, test } from 'vitest'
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
