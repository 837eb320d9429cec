import { expect, test } from 'vitest'
import { modelState, published } from '../../../../test/network/support/model.ts'
import { exportedRange, http, range, raw } from '../../../../test/network/support/packages.ts'
import { refreshAddresses } from '../addresses.ts'
import { exportRangeInterface } from '../interfaces.ts'
import { bindRange } from '../ranges.ts'
import { findConflicts } from './conflicts.ts'
import { staleFlows } from './flows.ts'
import { setAccess, setIsolation } from '../isolation/changes.ts'
import { dependenciesOf } from '../isolation/peers.ts'
import { forwardsOf } from './openings.ts'
import { firewallPlan, type Surroundings } from './plan.ts'
import { renderChains } from './ruleset.ts'

const BARE: Surroundings = {
  instance: 'abcdef',
  resolverPort: 253,
  edge: [],
  exemptions: [],
  containerBridges: [],
  onLink: [],
}

function busyState() {
  const state = modelState({
    db: {},
    web: { dependencies: { db: { optional: false }, turn: { optional: true } } },
    turn: {},
    unloaded: { dependencies: { db: { optional: false } } },
  })
  const web = (port: number, auth: object | null) => ({
    ...http(port, { preferredExternalPort: port + 7400, auth }),
    preferredExternalPort: port + 7000,
  })
  published(state, 'web', web(80, null))
  published(state, 'web', web(81, { type: 'bearer', tokens: ['sesame'] }))
  published(state, 'turn', raw(3478))
  published(state, 'unloaded', raw(9000))
  bindRange(state, 'turn', range(42000, 42000, 500), new Map())
  bindRange(state, 'turn', range(6000, 16000, 3), new Map())
  exportRangeInterface(state, 'turn', exportedRange(42000))
  refreshAddresses(state)
  state.private.network.connected.pop()
  state.private.network.forwarding = ['eth0', 'br0']
  const { gateways } = state.public.serverInfo.network
  gateways.br0 = { ...gateways.lxcbr0!, ipInfo: { ...gateways.lxcbr0!.ipInfo, name: 'br0' } }
  return state
}

test('renders a server without packages', async () => {
  const text = renderChains(firewallPlan(modelState({}), BARE))
  await expect(text).toMatchFileSnapshot('fixtures/empty.nft')
})

test('renders dependencies, forwards, ranges, a gate and a port that the host took', async () => {
  const plan = firewallPlan(busyState(), {
    ...BARE,
    edge: ['10.0.3.1', '::1'].map((address) => ({ address, port: 7480 })),
    exemptions: [{ address: '192.168.1.10', protocol: 'udp', port: 42007 }],
  })
  await expect(renderChains(plan)).toMatchFileSnapshot('fixtures/busy.nft')
})

test('renders cuts, an allowed pair, a tunnel and ports of the edge that are off', async () => {
  const state = busyState()
  const { gateways, wireguard } = state.public.serverInfo.network
  const ipInfo = { ...gateways.eth0!.ipInfo, name: 'croftwabcdef-1', subnets: ['10.59.0.2/24'] }
  gateways['wg:1'] = { ...gateways.eth0!, ipInfo }
  delete gateways.br0
  Object.assign(wireguard, { 'wg:1': {} })
  refreshAddresses(state)
  setIsolation(state, { id: 'db', lan: false })
  setIsolation(state, { id: 'turn', internet: false })
  setAccess(state, { from: 'turn', to: 'web', allowed: true })
  const edge = ['192.168.1.10', '10.59.0.2', 'fd00::10', '2001:db8::10'].map((address) => ({
    address,
    port: 7480,
  }))
  const plan = firewallPlan(state, { ...BARE, edge, onLink: ['203.0.113.0/24'] })
  await expect(renderChains(plan)).toMatchFileSnapshot('fixtures/isolated.nft')
})

test('during an update, the dependencies of both versions count', () => {
  const entry = modelState({ web: { dependencies: { old: { optional: false } } } }).public
    .packageData.web!
  const newManifest = { dependencies: { next: { optional: false } } }
  Object.assign(entry.stateInfo, { state: 'updating', installingInfo: { newManifest } })
  expect(dependenciesOf(entry)).toEqual(['old', 'next'])
})

test('a socket of the host takes only its own port, protocol and addresses from a forward', () => {
  const exempted = (address: string | null, port: number) =>
    findConflicts(
      forwardsOf(busyState()),
      [{ protocol: 'udp', address, port, inode: '1' }],
      '10.0.3.1',
    )
      .flatMap(({ exemptions }) => exemptions)
      .map((exemption) => Object.values(exemption).join(' '))
  expect(exempted(null, 42499)).toEqual(['127.0.0.1 udp 42499', '192.168.1.10 udp 42499'])
  expect(exempted('127.0.0.1', 3478)).toEqual(['127.0.0.1 udp 3478'])
  expect(exempted('192.168.1.10', 7080)).toEqual([])
  expect(exempted(null, 42500)).toEqual([])
})

test.each([
  ['missed its forward', '192.168.1.10', 3478, '192.168.1.10', 3478, true],
  ['outlived its forward', '192.168.1.10', 9000, '10.0.3.5', 9000, true],
  ['goes to an earlier resolver', '10.0.3.1', 53, '10.0.3.1', 254, true],
  ['follows a shifted range', '10.0.3.1', 16002, '10.0.3.4', 6002, false],
  ['goes straight to a dependency', '10.0.3.2', 53, '10.0.3.2', 53, false],
  ['is another firewall’s', '192.168.1.10', 5000, '172.17.0.2', 80, false],
])('a UDP flow that %s', (_, address, port, replyAddress, replyPort, isStale) => {
  const line =
    `udp      17 29 src=192.168.1.7 dst=${address} sport=4444 dport=${port} [UNREPLIED] ` +
    `src=${replyAddress} dst=192.168.1.7 sport=${replyPort} dport=4444 mark=0 use=1\n`
  const flow = {
    sentTo: { address, port },
    deliveredTo: { address: replyAddress, port: replyPort },
  }
  expect(staleFlows(line + line, firewallPlan(busyState(), BARE))).toEqual(isStale ? [flow] : [])
})
