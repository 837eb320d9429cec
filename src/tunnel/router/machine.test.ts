import { expect, test } from 'vitest'
import { describeNetwork } from './machine.ts'

function machineWith(interfaces: Record<string, string[]>) {
  const gateways = Object.entries(interfaces).map(([name, subnets]) => {
    const deviceType = name === 'lo' ? 'loopback' : 'ethernet'
    return [name, { ipInfo: { name, subnets, deviceType } }]
  })
  const routes = [{ device: 'own', destination: '10.59.0.0/24', router: null }]
  return describeNetwork(
    { gateways: Object.fromEntries(gateways), defaultGateway: 'eth0', routes },
    'own',
  )
}

test('puts a public IPv4 address first, and leaves loopback and the tunnel’s own link out', () => {
  const machine = machineWith({
    lo: ['127.0.0.1/8'],
    own: ['10.59.0.1/24'],
    eth1: ['192.168.7.2/24'],
    eth0: ['2001:db8::1/64', '10.19.0.5/16', '203.0.113.10/24'],
  })
  expect(machine.addresses).toEqual(['203.0.113.10', '10.19.0.5', '192.168.7.2', '2001:db8::1'])
  expect(machine.uplinks).toEqual(['eth0'])
  expect(machine.networks.map(({ link }) => link)).toEqual(['eth1', 'eth0', 'eth0'])
})
