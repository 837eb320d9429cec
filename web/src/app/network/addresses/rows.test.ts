import { expect, test } from 'vitest'
import type { Addresses, HostnameInfo, HostnameMetadata } from '#src/package/abi/network'
import type { Door } from '../host-view.ts'
import { groupsOf, loopbackRowsOf, mayNeed } from './rows.ts'

function at(
  hostname: string,
  metadata: HostnameMetadata,
  more: Partial<HostnameInfo> = {},
): HostnameInfo {
  return { hostname, metadata, ssl: true, public: false, port: 443, ...more }
}

const LAN = at('192.168.1.20', { kind: 'ipv4', gateway: 'eth0' })
const PLAIN = { ...LAN, ssl: false, port: 80 }
const WIFI = at('192.168.2.20', { kind: 'ipv4', gateway: 'wlan0' })
const TUNNEL = at('10.59.0.2', { kind: 'ipv4', gateway: 'wg:1' })
const GLOBAL = at('2001:db8::20', { kind: 'ipv6', gateway: 'eth0', scopeId: 2 }, { public: true })
const NAME = at('attic.local', { kind: 'mdns', gateways: ['eth0', 'wlan0'] })

function door(available: HostnameInfo[], switches: Partial<Addresses> = {}): Door {
  const addresses = { enabled: [], disabled: [], guaWan: [], available, ...switches }
  const binding = { addresses } as Door['binding']
  return { internalPort: 80, binding, names: ['Web'], scheme: 'http', sslScheme: 'https' }
}

test('groups by gateway and plugin, with private names first and the machine’s own apart', () => {
  const plugin = { packageId: 'tor', removeAction: null, overflowActions: [], info: null }
  const all = door([
    at('a.onion', { kind: 'plugin', ...plugin }, { ssl: false, port: null }),
    at('127.0.0.1', { kind: 'ipv4', gateway: 'lo' }, { port: 8443 }),
    at('10.0.3.1', { kind: 'ipv4', gateway: 'lxcbr0' }),
    ...[GLOBAL, LAN, PLAIN, WIFI, NAME],
  ])
  const groups = groupsOf(all, ['eth0', 'wlan0', 'wg:1'])
  expect(groups.map(({ id, rows }) => [id, ...rows.map(({ text }) => text)])).toEqual([
    [
      'eth0',
      'https://attic.local',
      'https://192.168.1.20',
      'http://192.168.1.20',
      'https://[2001:db8::20]',
    ],
    ['wlan0', 'https://attic.local', 'https://192.168.2.20'],
    ['tor', 'http://a.onion'],
  ])
  expect(loopbackRowsOf(all).map(({ text }) => text)).toEqual(['https://127.0.0.1:8443'])
})

test('counts a private domain’s switch as public where the public domain shares it', () => {
  const both = [
    at('a.example.com', { kind: 'private-domain', gateways: ['eth0'] }),
    at('a.example.com', { kind: 'public-domain', gateway: 'wg:1' }, { public: true }),
  ]
  const rows = groupsOf(door([...both, LAN]), ['eth0'])[0]!.rows
  expect(rows.map(({ opens }) => opens)).toEqual([true, false])
})

test.each([
  ['https://192.168.1.20', [LAN]],
  ['https://192.168.1.20:8443', [LAN]],
  ['https://[2001:db8::20]', [GLOBAL]],
  ['https://attic.local', [LAN, WIFI, NAME]],
  ['https://attic.fritz.box', [LAN, WIFI, TUNNEL, GLOBAL]],
  ['https://localhost', []],
])('knows which addresses a page at %s may need', (page, expected) => {
  const available = [LAN, PLAIN, WIFI, TUNNEL, GLOBAL, NAME]
  expect(available.filter((it) => mayNeed(new URL(page), it, available))).toEqual(expected)
})
