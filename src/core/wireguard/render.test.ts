import { expect, test } from 'vitest'
import type { WireguardConfig } from './config.ts'
import { generateKeyPair, publicKeyOf } from './keys.ts'
import { parseWireguard } from './parse.ts'
import { renderSetconf, renderWgQuick } from './render.ts'
import { parseDump } from './status.ts'

const peer = {
  publicKey: generateKeyPair().publicKey,
  presharedKey: null,
  allowedIps: ['0.0.0.0/0'],
  endpoint: { host: '2001:db8::1', port: 51820 },
  keepalive: 25,
}
const config: WireguardConfig = {
  privateKey: generateKeyPair().privateKey,
  addresses: ['10.59.0.2/24'],
  dns: ['10.59.0.1'],
  mtu: null,
  listenPort: 4000,
  peers: [peer],
}

test('derives the public key of RFC 7748’s example', () => {
  const key = (hex: string) => Buffer.from(hex, 'hex').toString('base64')
  expect(publicKeyOf(key('77076d0a7318a57d3c16c17251b26645df4c2f87ebc0992ab177fba51db92c2a'))).toBe(
    key('8520f0098930a754748b7ddcb43ef75a0dbf3a0d26381af4eba4a98eaa9b4e6a'),
  )
})

test('writes a file that reads back the same, whatever its comments hold', () => {
  expect(parseWireguard(renderWgQuick(config, ['Phone\r\nPostUp = reboot']))).toEqual({
    config,
    ignored: [],
    comments: ['Phone PostUp = reboot'],
  })
})

test.each(['a\nPostUp = reboot', 'a\n', 'a, b', 'a # b'])(
  'refuses to write the value %j',
  (bad) => {
    const endpoint = { host: bad, port: 1 }
    expect(() => renderWgQuick({ ...config, peers: [{ ...peer, endpoint }] })).toThrow('Endpoint')
    expect(() => renderWgQuick({ ...config, dns: [bad] })).toThrow('DNS')
    expect(() => renderSetconf({ ...config, privateKey: bad })).toThrow('PrivateKey')
  },
)

test('gives wg only what it knows, and no name to resolve', () => {
  const named = { ...peer, endpoint: { host: 'vpn.example.com', port: 1 } }
  expect(renderSetconf(config, 7)).toMatch(/FwMark = 7\n[^]*Endpoint = \[2001:db8::1\]:51820\n/)
  expect(renderSetconf({ ...config, peers: [named] })).not.toMatch(/Address|DNS|Endpoint|FwMark/)
})

test('reads a link’s status without its secrets', () => {
  const dump = [
    'secret\tpublic\t51820\toff',
    'one\tsecret\t[2001:db8::1]:7\t::/0\t1700000000\t92\t180\t25',
    'two\t(none)\t(none)\t(none)\t0\t0\t0\toff',
  ]
  const endpoint = { host: '2001:db8::1', port: 7 }
  expect(parseDump(`${dump.join('\n')}\n`)).toEqual({
    listenPort: 51820,
    peers: [
      { publicKey: 'one', endpoint, latestHandshake: 1_700_000_000_000, received: 92, sent: 180 },
      { publicKey: 'two', endpoint: null, latestHandshake: null, received: 0, sent: 0 },
    ],
  })
})
