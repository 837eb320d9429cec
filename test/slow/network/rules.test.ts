import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { Namespace } from '../../support/namespace.ts'

const SOURCE = join(import.meta.dirname, '../../../src')
const TUNNEL = 'tunnel/router/fixtures/sample.nft'

async function load(namespace: Namespace, ...fixtures: string[]): Promise<void> {
  const chains = await Promise.all(fixtures.map((path) => readFile(join(SOURCE, path), 'utf8')))
  await namespace.run(['nft', '--file', '-'], { input: `table inet t {\n${chains.join('')}}\n` })
}

test.for([
  ['server/network/firewall/fixtures/busy.nft', 'server/network/gateways/fixtures/busy.nft'],
  ['server/network/firewall/fixtures/isolated.nft'],
  [TUNNEL],
])('an owner who saves the ruleset can load it again: %s', async (fixtures) => {
  await using namespace = await Namespace.create()
  await load(namespace, ...fixtures)
  const saved = await namespace.run(['nft', 'list', 'ruleset'])
  const outcome = await namespace.attempt(['nft', '--file', '-'], {
    input: `flush ruleset\n${saved}`,
  })
  expect(outcome).toMatchObject({ exitCode: 0, stderr: '' })
})

// VXLAN stands in for the kernel's WireGuard, which wraps packets in the same way. It cannot be given
// a single port, but the rules keep devices off the low ones just as they do off WireGuard's.
test('what a tunnel’s link in the kernel sends keeps its port', async () => {
  await using vps = await Namespace.create()
  await using outside = await Namespace.create()
  await vps.link(outside, { address: '203.0.113.10/24', peerAddress: '203.0.113.2/24' })
  await load(vps, TUNNEL)
  const commands = [
    'link add crofttabc123 type vxlan id 1 remote 203.0.113.2 dstport 4789 srcport 1000 1001',
    'address add 10.59.0.1/24 dev crofttabc123',
    'link set crofttabc123 arp off addrgenmode none',
    'link set crofttabc123 up',
  ]
  await vps.run(['ip', '-batch', '-'], { input: `${commands.join('\n')}\n` })
  await vps.run(['bash', '-c', 'echo hello > /dev/udp/10.59.0.2/9'])
  await expect
    .poll(() => vps.run(['conntrack', '--dump', '--orig-dst', '203.0.113.2']))
    .toMatch(/sport=4789 dport=100[01] /)
})
