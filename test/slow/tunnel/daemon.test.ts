import { once } from 'node:events'
import { mkdir, readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { gatewayOf } from '../../../src/tunnel/ipv4.ts'
import { Namespace } from '../../support/namespace.ts'
import { CROFT } from '../../support/server.ts'
import { TestTunnel } from '../../support/tunnel.ts'
import { Machine } from '../../support/world.ts'
import { plugIn } from './devices.ts'

/** As behind a cloud's NAT. */
const PRIVATE = '172.31.5.10'
const PASSWORD = 'correct horse battery'

const stack = new AsyncDisposableStack()
let tunnel: TestTunnel
let visitor: Machine, vps: Machine

beforeAll(async () => {
  visitor = new Machine(stack.use(await Namespace.create()))
  vps = await plugIn(stack, visitor, PRIVATE)
  tunnel = stack.use(await TestTunnel.start(vps.namespace))
})

afterAll(() => stack.disposeAsync())

function remotely(args: string[], options = {}) {
  const command = [
    ...CROFT,
    'tunnel',
    '--host',
    tunnel.url,
    '--ca',
    tunnel.caFile,
    ...args,
  ] as const
  return visitor.namespace.attempt(command, options)
}

async function callRemotely(method: string, params: object, ...flags: string[]) {
  const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method, params })
  const { stdout } = await visitor.curl(
    '--cacert',
    tunnel.caFile,
    '--json',
    body,
    ...flags,
    `${tunnel.url}/rpc/v1`,
  )
  return JSON.parse(stdout)
}

test('prints its address, fingerprint and setup code, and that it needs an endpoint', async () => {
  const { serverInfo, wg } = await tunnel.state()
  expect(tunnel.url).toBe(`https://${PRIVATE}:5960`)
  expect(tunnel.output).toContain(`SHA-256 ${serverInfo.caFingerprint}`)
  expect(tunnel.output).toContain('--endpoint')
  expect(Object.keys(wg.subnets)).toEqual([expect.stringMatching(/^10\.59\./)])
  const { stdout } = await visitor.curl('--cacert', tunnel.caFile, `${tunnel.url}/ca.crt`)
  expect(stdout).toBe(await readFile(tunnel.caFile, 'utf8'))
})

test('is set up and managed from another machine, by its owner alone', async () => {
  const input = PASSWORD
  expect((await callRemotely('device.list', {})).error.message).toBe('Authorization')
  const wrong = await callRemotely('setup.execute', { password: PASSWORD, code: 'AAAA' })
  expect(wrong.error.data.details).toContain('"croft tunnel setup"')
  const setUp = await remotely(['setup', '--password-stdin', '--code', tunnel.setupCode!], {
    input,
  })
  expect(setUp).toMatchObject({ exitCode: 0 })

  const env = { CROFT_TOKEN: (await remotely(['login', '--password-stdin'], { input })).stdout }
  const { stdout } = await remotely(['subnet', 'list', '--json'], { env })
  expect(JSON.parse(stdout)).toMatchObject([{ name: 'Home', devices: 0 }])
})

test('counts wrong passwords by the client’s address, whatever a header says', async () => {
  const kinds: string[] = []
  // Fewer than all addresses together may make.
  for (let attempt = 0; attempt < 15 && !kinds.includes('RateLimited'); attempt++) {
    const header = `X-Forwarded-For: 198.51.100.${attempt}`
    kinds.push(
      (await callRemotely('auth.login', { password: 'mistyped' }, '--header', header)).error
        .message,
    )
  }
  expect([kinds[0], kinds.at(-1)]).toEqual(['IncorrectPassword', 'RateLimited'])
})

test('keeps 64 connections from one address, and closes more at once', async () => {
  const script = `
    const { once } = require('node:events')
    const open = () => require('node:tls').connect({ host: '${PRIVATE}', port: 5960, rejectUnauthorized: false })
    const isAccepted = () => once(open(), 'secureConnect').then(() => true, () => false)
    ;(async () => {
      let accepted = 0
      while (accepted < 70 && (await isAccepted())) accepted++
      process.stdout.write(String(accepted), () => process.exit())
    })()`
  expect(await vps.namespace.run([process.execPath, '--eval', script])).toBe('64')
})

test('manages devices and forwards by name on the command line', async () => {
  const added = await tunnel.croft('device', 'add', 'My server', '--server')
  expect(added.stdout).toMatch(/^# Croft tunnel\n\[Interface\]\n/)
  expect(added.stderr).toContain('--endpoint')
  expect(JSON.stringify(await tunnel.state())).not.toContain(
    /PrivateKey = (.*)/.exec(added.stdout)![1],
  )
  expect((await tunnel.croft('device', 'config', 'my server', '--qr')).stdout).toMatch(
    /^[█▀▄ \n]{1000,}$/,
  )

  await tunnel.croft(
    'forward',
    'add',
    '5000-5010/udp',
    'my server',
    '--to-port',
    '6000',
    '--label',
    'Calls',
  )
  await tunnel.croft('forward', 'disable', '5000-5010/udp')
  expect((await tunnel.croft('forward', 'list')).stdout).toMatch(
    /5000-5010\/udp +My server \(10\.59\.\d+\.2:6000\) +off +Calls/,
  )
  expect(await tunnel.croft('forward', 'add', '5960', 'my server')).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('5960/tcp is used by the tunnel itself'),
  })
})

test('refuses a second daemon, a server’s directory and a taken port, as a server refuses its directory', async () => {
  const croft = async (...args: string[]) =>
    (await vps.namespace.attempt([...CROFT, ...args])).stderr
  const servers = join(tunnel.directory, 'server')
  await mkdir(servers)
  await writeFile(join(servers, 'croft.lock'), '')
  const errors = await Promise.all([
    croft('tunnel', 'serve', '--data-dir', tunnel.paths.data),
    croft('tunnel', 'serve', '--data-dir', servers),
    croft(
      'tunnel',
      'serve',
      '--data-dir',
      join(tunnel.directory, 'second'),
      '--https-port',
      '5961',
    ),
    croft('serve', '--data-dir', tunnel.paths.data),
  ])
  expect(errors).toEqual([
    expect.stringContaining('Another tunnel is using'),
    expect.stringContaining('belongs to a Croft server'),
    expect.stringMatching(/Port 51820\/udp is used by .*--wg-port/),
    expect.stringContaining('belongs to a Croft tunnel'),
  ])
})

test('remembers its endpoint and port but not --listen, and has a certificate for the endpoint', async () => {
  const [{ subnet }] = await tunnel.call('subnet.list')
  const inside = ['--listen', gatewayOf(subnet)]
  await tunnel.restart([
    '--endpoint',
    'https://Tunnel.Example.com./',
    '--wg-port',
    '4500',
    ...inside,
  ])
  expect((await vps.curl('--cacert', tunnel.caFile, `${tunnel.url}/ca.crt`)).exitCode).toBe(0)
  expect((await visitor.curl(`https://${PRIVATE}:5960`)).stderr).toContain('Failed to connect')

  await tunnel.restart()
  expect(tunnel.output).not.toContain('--endpoint')
  const { config } = await tunnel.addDevice({ name: 'phone' })
  expect(config).toContain('Endpoint = tunnel.example.com:4500\n')
  const resolve = ['--resolve', `tunnel.example.com:5960:${PRIVATE}`]
  expect(await callRemotely('setup.status', {}, ...resolve)).toMatchObject({
    result: { status: 'complete' },
  })
})

test('ends at `croft tunnel shutdown`, and leaves nothing', async () => {
  const exited = once(tunnel.daemon, 'exit')
  expect(await tunnel.croft('shutdown')).toMatchObject({ exitCode: 0 })
  expect(await exited).toEqual([0, null])
  expect(vps.namespace.processes()).toEqual([])
  expect(await vps.namespace.run(['sh', '-c', 'ip link; nft list ruleset'])).not.toContain('croft')
  expect((await tunnel.croft('device', 'list')).stderr).toContain('"croft tunnel serve"')
})
