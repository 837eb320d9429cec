import { expect, test } from 'vitest'
import { describePorts, parsePorts } from './ports.ts'

test.each([
  ['443', '443'],
  [' 443/TCP ', '443/tcp'],
  ['5000-5010/udp', '5000-5010/udp'],
  ['5000–5010', '5000-5010'],
])('reads %j as %s', (text, expected) => {
  expect(describePorts(parsePorts(text))).toBe(expected)
})

test.each(['', '0', '65536', '10-5', '443/sctp', '80,443', '80:8080', 'https'])(
  'refuses %j',
  (text) => {
    expect(() => parsePorts(text)).toThrow('is no port or range')
  },
)
