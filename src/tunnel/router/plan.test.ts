import { expect, test } from 'vitest'
import { sampleMachine, sampleState } from '../../../test/support/tunnel-state.ts'
import { staleFlows } from './flows.ts'
import type { Machine } from './machine.ts'
import { planFor, type Plan } from './plan.ts'
import { renderRuleset } from './ruleset.ts'

const planOn = (machine: Partial<Machine>): Plan =>
  planFor(sampleState(), { ...sampleMachine, ...machine })

function rulesFor(plan: Plan): string {
  const resolverPorts = new Map(plan.subnets.map(({ network }) => [network, 253]))
  const machine = {
    link: 'crofttabc123',
    wgPort: 51820,
    httpsPort: 5960,
    borrowed: ['eth0'],
    bridges: [],
  }
  return renderRuleset({ ...plan, ...machine, resolverPorts })
}

test('renders the sample tunnel’s rules', async () => {
  await expect(rulesFor(planOn({}))).toMatchFileSnapshot('fixtures/sample.nft')
})

test('writes no name or label into a rule', () => {
  expect(rulesFor(planOn({}))).not.toMatch(/Home|Guests|Attic|Phone|Visitor|Web/)
})

test('asks for an endpoint unless the machine has a public IPv4 address', () => {
  expect(planOn({})).toMatchObject({ endpoint: '203.0.113.10', problems: [] })
  const problems = [{ kind: 'endpoint' }]
  expect(planOn({ addresses: ['172.31.0.5', '2001:db8::5'] })).toMatchObject({
    endpoint: '172.31.0.5',
    problems,
  })
  expect(planOn({ addresses: [] })).toMatchObject({ endpoint: null, problems })
})

test('leaves a subnet out, with its forwards, once the machine has its network', () => {
  const plan = planOn({ networks: [{ network: '10.59.0.128/25', link: 'eth1' }] })
  expect(plan).toMatchObject({
    subnets: [{ name: 'Guests' }],
    forwards: [],
    problems: [{ kind: 'subnet', message: expect.stringContaining('10.59.0.128/25 on eth1') }],
  })
  expect(rulesFor(plan)).not.toContain('10.59.0.')
})

test('forgets only the UDP flows that a forward would now send elsewhere', () => {
  const flow = (to: string, port: number, from: string, replyPort: number) =>
    `udp 17 29 src=198.51.100.2 dst=${to} sport=9 dport=${port} [UNREPLIED] src=${from} dst=198.51.100.2 sport=${replyPort} dport=9 mark=0 use=1\n`
  const listing = [
    flow('203.0.113.10', 5001, '10.59.0.2', 6001),
    flow('203.0.113.10', 7000, '10.59.0.2', 7000),
    flow('198.51.100.9', 443, '198.51.100.9', 443),
    flow('203.0.113.10', 5002, '203.0.113.10', 5002),
  ].join('')
  expect(
    staleFlows(listing, planOn({}), sampleMachine.addresses).map((filter) => filter.join(' ')),
  ).toEqual([
    '--orig-dst 203.0.113.10 --orig-port-dst 5002 --reply-src 203.0.113.10 --reply-port-src 5002',
  ])
})
