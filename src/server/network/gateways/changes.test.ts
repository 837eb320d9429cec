import { expect, test } from 'vitest'
import {
  candidate,
  fileWith,
  imported,
  INSTANCE,
} from '../../../../test/network/support/gateways.ts'
import { PROVIDER, ROUTES, TUNNEL } from '../../../../test/network/support/gateways.ts'
import { modelState, published } from '../../../../test/network/support/model.ts'
import { raw } from '../../../../test/network/support/packages.ts'
import { refreshAddresses } from '../addresses.ts'
import { readGatewayFile } from './accept.ts'
import { addGateway, removeGateway, updateGateway } from './changes.ts'
import { importedGateways } from './imported.ts'
import { setDefaultOutbound, setOutbound } from './outbound.ts'
import { gatewayProblems } from './problems.ts'
import { upstreamsOf } from './upstreams.ts'

test.each([
  ['# Croft tunnel', 'inbound-outbound'],
  ['# StartTunnel config for server', 'inbound-outbound'],
  ['# Bouncing = 1', 'outbound-only'],
])('takes a file that says %j for %s, and keeps it alive', (comment, type) => {
  const file = readGatewayFile(`${comment}\n${fileWith(PROVIDER)}`)
  expect(file).toMatchObject({ type, config: { peers: [{ keepalive: 25 }] } })
})

test('refuses a file that could carry nothing', () => {
  expect(() => readGatewayFile(fileWith(PROVIDER, ''))).toThrow('no [Peer] with an Endpoint')
  expect(() => readGatewayFile(fileWith(['Address = fd01::2']))).toThrow('no IPv4 Address')
  expect(() => readGatewayFile(fileWith(PROVIDER).replace('0.0.0.0/0', ''))).toThrow('AllowedIPs')
})

test('lists a subnet and a WAN IP for an inbound gateway only, and no private WAN IP', () => {
  const state = modelState()
  imported(state, 'VPN', PROVIDER)
  imported(state, 'Tunnel', TUNNEL)
  addGateway(state, 'Near', candidate([TUNNEL[0]!, 'Address = 10.60.0.2/24'], '192.168.1.5'))
  expect(importedGateways(state, INSTANCE)).toMatchObject({
    'wg:1': { ipInfo: { name: 'croftwabcdef-1', subnets: ['10.2.0.2/32'], wanIp: null } },
    'wg:2': { ipInfo: { subnets: ['10.59.0.2/24'], wanIp: '203.0.113.10' } },
    'wg:3': { ipInfo: { wanIp: null } },
  })
})

test.each([
  ['Address = 192.168.1.77/32', 'which eth0 has'],
  ['Address = 10.9.0.2, fd00::77', 'which eth0 has'],
  ['Address = 172.17.3.2/32', 'which docker0 has'],
  ['Address = 10.0.3.200/32', 'subnet of this server’s services'],
  ['Address = 10.59.0.9/32', 'which Tunnel has'],
  ['# Croft tunnel\nAddress = 10.2.0.3/24', 'which VPN has'],
  ['# Croft tunnel\nAddress = 10.9.0.2/4', 'longer prefix'],
  ['# Croft tunnel\nAddress = 203.0.113.11/24', 'run through itself'],
  ['Address = 10.9.0.2\nListenPort = 4000', 'Port 4000 is used by VPN'],
  ['Address = 10.9.0.2\nListenPort = 7000', 'Port 7000 is used by web'],
])('refuses %j', (settings, message) => {
  const state = modelState()
  published(state, 'web', raw(7000))
  imported(state, 'VPN', [...PROVIDER, 'ListenPort = 4000'])
  imported(state, 'Tunnel', TUNNEL)
  expect(() => imported(state, 'More', [settings])).toThrow(message)
})

test('a gateway from a backup, which has looked nothing up, knows an endpoint’s plain address', () => {
  const state = modelState()
  const file = { ...candidate(TUNNEL), ...readGatewayFile(fileWith(TUNNEL, '203.0.113.7:1')) }
  addGateway(state, 'Tunnel', { ...file, endpointAddress: undefined })
  expect(importedGateways(state, INSTANCE)['wg:1']!.ipInfo.wanIp).toBe('203.0.113.7')
})

test('takes 16 files of one provider under names of their own, and reuses an id', () => {
  const state = modelState()
  for (let count = 1; count < 16; count++) imported(state, `VPN ${count}`, PROVIDER)
  for (const name of ['vpn 1', 'eth0', 'wg:16']) {
    expect(() => imported(state, name, PROVIDER)).toThrow('is taken')
  }
  expect(imported(state, 'Last', PROVIDER)).toBe('wg:16')
  expect(() => imported(state, 'More', PROVIDER)).toThrow('16 imported gateways')
  removeGateway(state, 'wg:4')
  expect(imported(state, 'More', PROVIDER)).toBe('wg:4')
})

test('a new file keeps the type, and clashes with neither the old address nor the old port', () => {
  const state = modelState()
  const id = imported(state, 'Tunnel', [...TUNNEL, 'ListenPort = 4000'])
  const file = candidate(['Address = 10.59.0.3/24', 'ListenPort = 4000'])
  updateGateway(state, id, { ...file, listener: 'wireguard-go' })
  expect(importedGateways(state, INSTANCE)[id]!.ipInfo.subnets).toEqual(['10.59.0.3/24'])
  expect(() => updateGateway(state, 'eth0', file)).toThrow('interface of the machine')
})

test('a gateway stays while anything uses it, and takes its public switches along', () => {
  const state = modelState()
  const id = imported(state, 'Tunnel', TUNNEL)
  const { addresses } = published(state, 'web', raw(7000))
  const host = state.public.packageData.web!.hosts.main!
  addresses.enabled = ['203.0.113.10:7000']
  setDefaultOutbound(state, id)
  expect(() => removeGateway(state, id)).toThrow('default way out')
  setDefaultOutbound(state, null)
  setOutbound(state, 'other', id)
  host.publicDomains['a.example.com'] = { gateway: id, acme: null }
  expect(() => removeGateway(state, id)).toThrow('used by: other, a.example.com.')

  setOutbound(state, 'other', null)
  host.publicDomains = {}
  refreshAddresses(state)
  removeGateway(state, id)
  expect([addresses.enabled, state.private.network.wireguard]).toEqual([[], {}])
})

test('the machine follows from one imported default to the next, and to no interface', () => {
  const state = modelState()
  const { network } = state.public.serverInfo
  setDefaultOutbound(state, imported(state, 'VPN', PROVIDER), true)
  setDefaultOutbound(state, imported(state, 'Other', PROVIDER))
  expect(network.machineOutbound).toBe(true)
  expect(() => setDefaultOutbound(state, 'eth0', true)).toThrow('imported gateway')
  setDefaultOutbound(state, 'eth0')
  expect(network.machineOutbound).toBe(false)
  for (const id of ['lo', 'lxcbr0']) expect(() => setOutbound(state, 'web', id)).toThrow('lead out')
  expect(() => setOutbound(state, 'web', 'constructor')).toThrow('There is no gateway')
})

test.each([
  [['Address = 10.2.0.2/32', 'DNS = fd01::1, 9.9.9.9'], ['9.9.9.9']],
  [['Address = 10.2.7.9/22', 'DNS = 127.0.0.53'], ['10.2.4.1']],
  [['Address = 10.2.0.1/24'], []],
  [['Address = 10.2.0.2/32'], []],
])('a service behind %j asks %j, and never the machine’s servers', (settings, servers) => {
  const state = modelState()
  setOutbound(state, 'web', imported(state, 'VPN', settings))
  const from = '169.254.112.1'
  expect(upstreamsOf(state, INSTANCE, '10.0.3.2')).toEqual(
    servers.map((address) => ({ address, port: 53, from })),
  )
  expect(upstreamsOf(state, INSTANCE, '10.0.3.3')).toBeNull()
  const problems = gatewayProblems(state, ROUTES).map(({ text }) => text)
  expect(problems).toEqual(servers.length > 0 ? [] : [expect.stringContaining('Add a DNS line')])
})

test('reports a network that comes to clash with a gateway', () => {
  const state = modelState()
  imported(state, 'Tunnel', TUNNEL)
  const routes = [{ device: 'wlan0', destination: '10.59.0.0/16', router: null }]
  expect(gatewayProblems(state, routes)).toMatchObject([{ text: expect.stringContaining('wlan0') }])
})
