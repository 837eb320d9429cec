import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { format, resolveConfig } from 'prettier'
import { describe, expect, test } from 'vitest'
import { sampleMachine, sampleState } from '../../test/support/tunnel-state.ts'
import { installationRoot } from '../core/installation.ts'
import { parseWireguard } from '../core/wireguard/parse.ts'
import { OWNER } from '../server/api/call.ts'
import { invoke, methodTable } from '../server/api/invoke.ts'
import { methodReference } from '../server/api/reference.ts'
import { MAX_FORWARDS, MAX_SUBNETS } from './limits.ts'
import { methods } from './methods.ts'

const [HOME, GUESTS] = ['10.59.0.0/24', '10.59.1.0/29']
const [ATTIC, PHONE, VISITOR] = ['10.59.0.2', '10.59.0.3', '10.59.1.2']

/** The methods on the sample state, with no machine behind them. */
function sampleTunnel(machine = sampleMachine) {
  const state = sampleState()
  const router = { change: async (recipe: any) => recipe(state, machine), peers: async () => [] }
  const parts = { table: methodTable<any>(methods), features: { store: { state }, router } }
  const caller = { caller: OWNER, address: null, userAgent: null, signal: AbortSignal.any([]) }
  const call = (name: string, params: object = {}): Promise<any> =>
    invoke(parts, name, params, caller)
  return { state, call }
}

test('docs/tunnel-api.md describes the methods as they are declared', async () => {
  const start = '<!-- Generated from the method table: npx vitest run src/tunnel/methods -u -->'
  const file = join(installationRoot(), 'docs/tunnel-api.md')
  const [prose] = readFileSync(file, 'utf8').split(start)
  const tables = methodReference(methods).replaceAll('| Method |', '<!-- prettier-ignore -->\n$&')
  const options = { ...(await resolveConfig(file)), filepath: file }
  await expect(await format(`${prose}${start}\n\n${tables}\n`, options)).toMatchFileSnapshot(file)
})

test('only signing in, setup and a ping are open to strangers', () => {
  const open = methods.filter(({ scope }) => scope === 'public').map(({ name }) => name)
  expect(open.sort()).toEqual(['auth.login', 'echo', 'setup.execute', 'setup.status', 'state'])
})

// prettier-ignore
test.each([
  ['subnet.add', { name: 'x', subnet: '10.59.0.128/25' }, 'the subnet “Home” (10.59.0.0/24)'],
  ['subnet.add', { name: 'x', subnet: '172.17.9.0/24' }, '172.17.0.0/16, which this machine has on docker0'],
  ['subnet.add', { name: 'x', subnet: '198.51.100.0/24' }, 'cannot be a subnet'],
  ['subnet.add', { name: 'x', subnet: '169.254.0.0/24' }, 'cannot be a subnet'],
  ['subnet.add', { name: 'x', subnet: '10.0.0.0/8' }, 'from /16 to /30'],
  ['subnet.add', { name: 'x', subnet: '10.1.0.0/24\nflush ruleset' }, 'Give an IPv4 network'],
  ['subnet.add', { name: 'HOME' }, 'already called “Home”'],
  ['subnet.remove', { subnet: HOME }, 'Attic, Phone'],
  ['subnet.set-dns', { subnet: GUESTS, mode: 'device', deviceIp: ATTIC }, 'Choose a device of'],
  ['subnet.set-dns', { subnet: HOME, mode: 'custom', servers: ['10.59.1.1'] }, 'none of the tunnel’s own'],
  ['subnet.set-dns', { subnet: HOME, mode: 'custom' }, 'at least one name server'],
  ['device.add', { name: 'x' }, `${HOME}, ${GUESTS}`],
  ['device.add', { name: 'x', ip: PHONE }, 'belongs to “Phone”'],
  ['device.add', { name: 'x', ip: '10.59.0.1' }, 'from 10.59.0.2 to 10.59.0.254'],
  ['device.add', { name: 'x', ip: '10.59.1.7' }, 'from 10.59.1.2 to 10.59.1.6'],
  ['device.add', { name: 'x\nPostUp = id', subnet: HOME }, 'one line'],
  ['device.rename', { ip: PHONE, name: 'attic' }, `at ${ATTIC} is already called`],
  ['device.remove', { ip: PHONE, subnet: GUESTS }, 'no device at'],
  ['device.set-kind', { ip: ATTIC, kind: 'client' }, '443, 2222/tcp'],
  ['port-forward.add', { externalPort: 20, count: 5, target: ATTIC }, '22/tcp is used by sshd'],
  ['port-forward.add', { externalPort: 51820, target: ATTIC }, 'the tunnel itself'],
  ['port-forward.add', { externalPort: 5002, target: ATTIC }, '5002/udp belongs to the port forward 5000/udp to “Attic”'],
  ['port-forward.add', { externalPort: 8000, count: 500, target: ATTIC }, 'the port forward 8333/tcp'],
  ['port-forward.add', { externalPort: 80, target: PHONE }, '“Phone” is a client'],
  ['port-forward.add', { externalPort: 80, target: '172.17.0.2' }, 'no device at'],
  ['port-forward.add', { externalPort: 80, target: `${ATTIC}:80; accept` }, 'Give a device’s address'],
  ['port-forward.add', { externalPort: 80, count: 2, target: `${ATTIC}:65535` }, 'past port 65535'],
  ['port-forward.add', { externalPort: 9000, count: 501, target: `${ATTIC}:1` }, 'the same port numbers'],
  ['port-forward.update-label', { source: '443', label: 'a\u2028b' }, 'one line'],
  ['port-forward.remove', { source: '__proto__' }, 'No port forward begins'],
  ['tunnel.set-endpoint', { endpoint: 'example.com\nPostUp = id' }, 'public IP address or domain'],
  ['tunnel.set-endpoint', { endpoint: 'example.com:51820' }, 'without a port'],
])('%s refuses %j, and changes nothing', async (name, params, cause) => {
  const { state, call } = sampleTunnel()
  await expect(call(name, params)).rejects.toThrow(cause)
  expect(state).toEqual(sampleState())
})

test.each([
  [' HTTPS://Tunnel.Example.com./ ', 'tunnel.example.com'],
  ['bücher.example', 'xn--bcher-kva.example'],
  ['[2001:DB8:0::1]', '2001:db8::1'],
])('reads the endpoint %j as %s', async (endpoint, expected) => {
  const { state, call } = sampleTunnel()
  await call('tunnel.set-endpoint', { endpoint })
  expect(state.public.wg.chosenEndpoint).toBe(expected)
})

describe('subnets', () => {
  test('are chosen clear of each other and of the machine’s networks, up to the limit', async () => {
    const { call } = sampleTunnel({
      ...sampleMachine,
      networks: [{ network: '10.0.0.0/8', link: 'eth1' }],
    })
    const chosen = new Set<string>()
    for (let count = 2; count < MAX_SUBNETS; count++)
      chosen.add(await call('subnet.add', { name: `net ${count}` }))
    expect([...chosen].filter((subnet) => subnet.startsWith('172.29.'))).toHaveLength(
      MAX_SUBNETS - 2,
    )
    await expect(call('subnet.add', { name: 'one more' })).rejects.toThrow('at most 16')
  })

  test('can be named by any of their addresses', async () => {
    const { call } = sampleTunnel()
    expect(await call('subnet.add', { name: 'x', subnet: ' 10.70.0.1/24 ' })).toBe('10.70.0.0/24')
    await call('subnet.remove', { subnet: '10.70.0.9/24' })
    expect(await call('subnet.list')).toMatchObject([{ devices: 2 }, { devices: 1 }])
  })
})

describe('devices', () => {
  test('are given the free addresses in turn, until there is none', async () => {
    const { call } = sampleTunnel()
    for (const last of [3, 4, 5, 6]) {
      expect((await call('device.add', { subnet: GUESTS, name: `guest ${last}` })).ip).toBe(
        `10.59.1.${last}`,
      )
    }
    await expect(call('device.add', { subnet: GUESTS, name: 'late' })).rejects.toThrow(
      'no free address',
    )
    expect(await call('device.list', { subnet: GUESTS })).toHaveLength(5)
  })

  test.each([
    [ATTIC, ['0.0.0.0/0'], '10.59.0.1'],
    [PHONE, [HOME], '10.59.0.1'],
    [VISITOR, ['0.0.0.0/0', '::/0'], '10.59.1.1'],
  ])('%s has a config for %j', async (ip, allowedIps, dns) => {
    const { state, call } = sampleTunnel()
    const { privateKey, presharedKey } = state.private.deviceKeys[ip]!
    const text = await call('device.show-config', { ip })
    expect(text).toMatch(/^# Croft tunnel\n/)
    const endpoint = { host: '203.0.113.10', port: 51820 }
    expect(parseWireguard(text).config).toMatchObject({
      privateKey,
      dns: [dns],
      peers: [
        { publicKey: state.public.wg.publicKey, presharedKey, allowedIps, endpoint, keepalive: 25 },
      ],
    })
  })

  test('leave nothing that points at their address', async () => {
    const { state, call } = sampleTunnel()
    await call('device.remove', { ip: ATTIC })
    expect(JSON.stringify(state)).not.toContain(ATTIC)
  })
})

describe('port forwards', () => {
  test('share a port between TCP and UDP, and then need the protocol to be told apart', async () => {
    const { call } = sampleTunnel()
    expect(
      await call('port-forward.add', { externalPort: 2222, protocol: 'udp', target: ATTIC }),
    ).toBe('2222/udp')
    await expect(call('port-forward.remove', { source: '2222' })).rejects.toThrow(
      '2222/tcp or 2222/udp',
    )
    await call('port-forward.remove', { source: '2222/TCP' })
    await call('port-forward.update-label', { source: '2222', label: ' Games ' })
    expect(await call('port-forward.list')).toContainEqual(
      expect.objectContaining({ source: '2222/udp', label: 'Games', device: 'Attic' }),
    )
  })

  test('stay off while a program has the port', async () => {
    const listeners = [{ protocol: 'tcp', port: 8333, program: 'nginx' } as const]
    const { call } = sampleTunnel({ ...sampleMachine, listeners })
    await expect(
      call('port-forward.set-enabled', { source: '8333', enabled: true }),
    ).rejects.toThrow('nginx')
  })

  test('are limited in number', async () => {
    const { call } = sampleTunnel()
    const add = (externalPort: number) => call('port-forward.add', { externalPort, target: ATTIC })
    for (let count = 4; count < MAX_FORWARDS; count++) await add(10_000 + count)
    await expect(add(9000)).rejects.toThrow('at most 256')
  })
})
