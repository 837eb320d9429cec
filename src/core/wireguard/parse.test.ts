import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { CroftError } from '../error.ts'
import { generateKeyPair, generatePresharedKey } from './keys.ts'
import { parseWireguard } from './parse.ts'

const { privateKey } = generateKeyPair()
const { publicKey } = generateKeyPair()
const presharedKey = generatePresharedKey()

const FILE = `[Interface]
PrivateKey = ${privateKey}
Address = 10.2.0.2/24, fd00::2/64
DNS = 10.2.0.1, 9.9.9.9
MTU = 1380

[Peer]
PublicKey = ${publicKey}
PresharedKey = ${presharedKey}
AllowedIPs = 0.0.0.0/0, ::/0
Endpoint = vpn.example.com:51820
`

const CONFIG = {
  privateKey,
  addresses: ['10.2.0.2/24', 'fd00::2/64'],
  dns: ['10.2.0.1', '9.9.9.9'],
  mtu: 1380,
  listenPort: null,
  peers: [
    {
      publicKey,
      presharedKey,
      allowedIps: ['0.0.0.0/0', '::/0'],
      endpoint: { host: 'vpn.example.com', port: 51820 },
      keepalive: null,
    },
  ],
}

function errorOf(text: string): string {
  try {
    parseWireguard(text)
  } catch (error) {
    expect(error).toBeInstanceOf(CroftError)
    return (error as CroftError).message
  }
  return ''
}

test.each(
  Object.entries({
    'as it is': FILE,
    'with CRLF and a BOM': `\uFEFF${FILE.replaceAll('\n', '\r\n')}`,
    'with CR alone': FILE.replaceAll('\n', '\r'),
    'in UTF-16 that a browser took for UTF-8': Buffer.from(`\uFEFF${FILE}`, 'utf16le').toString(),
    'with comments': `; Key = 1\n# [Peer]\n${FILE.replaceAll('\n', ' # note = 1\n')}`,
    'in other cases': FILE.replace(/^[[\w]+/gm, (name) => name.toUpperCase()),
    'with tabs and hard spaces': FILE.replaceAll(' = ', '\t=\u00A0\u200B').replace(/^/gm, '  '),
    'with lists over several lines': FILE.replace(/^(\w+) = (.*), /gm, '$1=$2,\n$1='),
    'with search domains': FILE.replace('9.9.9.9', 'lan, 9.9.9.9, ~., corp.example.com'),
    'with other spellings': FILE.replace('fd00::', 'FD00:0::').replace('vpn.', 'VPN.'),
    'with settings that are off': `${FILE.replace('MTU', 'ListenPort =\nMTU')}PersistentKeepalive = off`,
  }),
)('reads a file %s', (_, text) => {
  expect(parseWireguard(text).config).toEqual(CONFIG)
})

test.each([
  ['[2001:DB8::1]:443', { host: '2001:db8::1', port: 443 }],
  ['203.0.113.1:1', { host: '203.0.113.1', port: 1 }],
  ['bücher.example.:53', { host: 'xn--bcher-kva.example', port: 53 }],
])('reads the endpoint %s', (text, endpoint) => {
  const { config } = parseWireguard(FILE.replace('vpn.example.com:51820', text))
  expect(config.peers[0]!.endpoint).toEqual(endpoint)
})

test('names what it leaves out, and keeps none of it', () => {
  const names = ['PreUp', 'PostUp', 'PreDown', 'PostDown', 'Table', 'SaveConfig', 'FwMark']
  const lines = [...names, 'PostUp'].map((name) => `${name.toLowerCase()} = a=b; reboot\n`)
  const file = parseWireguard(FILE.replace('MTU', `${lines.join('')}MTU`))
  expect(file).toEqual({ config: CONFIG, ignored: names, comments: [] })
})

test.each([
  [privateKey, privateKey.slice(1), 'Line 2: PrivateKey must be a key'],
  [`PrivateKey = ${privateKey}`, privateKey, 'Line 2 is no setting of [Interface]'],
  [`PrivateKey = ${privateKey}`, '', 'Line 1: this [Interface] has no PrivateKey'],
  ['10.2.0.2/24', '10.2.0.2/33', 'Line 3: Address takes'],
  ['10.2.0.2/24', privateKey, 'Line 3: Address takes'],
  ['9.9.9.9', '9.9.9', 'Line 4: DNS takes'],
  ['9.9.9.9', '9.9.9.999', 'Line 4: DNS takes'],
  ['1380', '1e3', 'Line 5: MTU must be a whole number from 576'],
  ['MTU = 1380', 'MTU = 1380\nmtu = 1400', 'Line 6: MTU is there for the second time'],
  ['[Peer]', '[Interface]\n[Peer]', 'Line 7: [Interface] is there for the second time'],
  ['[Peer]', '', 'Line 8 is no setting of [Interface]'],
  [':51820', '', 'Line 11: Endpoint takes'],
  [':51820', ':65536', 'Line 11: Endpoint takes'],
  ['vpn.example.com', '2001:db8::1', 'Line 11: Endpoint takes'],
  ['vpn.example.com', 'a\u2028PostUp=b', 'Line 11: Endpoint takes'],
  [':51820', `:1\n[Peer]\nPublicKey=${publicKey}`, 'Line 12: this [Peer] has the key'],
  ['[Interface]', 'PK\x03\x04', 'Line 1: a WireGuard file begins with [Interface]'],
  [FILE, '', 'it has no [Interface] section'],
  ['9.9.9.9', 'a b c d e f g h', 'Line 4: DNS can have at most 8'],
  ['MTU', '\n'.repeat(70_000), 'larger than 64 KiB'],
])('refuses mistake %#', (right, wrong, message) => {
  expect(errorOf(FILE.replace(right, wrong))).toContain(message)
})

test('no damage to a file brings a part of a secret into an error', async () => {
  const place = fc.nat(FILE.length)
  const damage = fc.tuple(place, fc.nat(12), fc.constantFrom('', '\n', '=', '\n[', ',', '\0', '#'))
  const pieces = [privateKey, presharedKey].flatMap((key) => key.match(/.{8}/g)!)
  const property = fc.property(damage, ([start, length, insert]) => {
    const message = errorOf(FILE.slice(0, start) + insert + FILE.slice(start + length))
    expect(pieces.filter((piece) => message.includes(piece))).toEqual([])
  })
  await fc.assert(property, { seed: 1, numRuns: 500 })
})
