import { mkdtempDisposable, realpath } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { build } from '../support/build.ts'
import { Namespace } from '../support/namespace.ts'
import { CROFT, TestServer } from '../support/server.ts'

beforeAll(() => build('cli', 'helper'))

/** The findings that are not in order, on a test host that `prepare` has changed. */
async function examine(prepare: (host: Namespace, dataDir: string) => Promise<unknown>) {
  await using folder = await mkdtempDisposable(join(tmpdir(), 'croft-test-'))
  await using host = await Namespace.create()
  await prepare(host, folder.path)
  const outcome = await host.attempt([...CROFT, 'doctor', '--json', '--data-dir', folder.path])
  const problems = JSON.parse(outcome.stdout).filter(({ status }: any) => status !== 'ok')
  return { problems, exitCode: outcome.exitCode }
}

/** Makes a program unusable on this test host alone. */
async function disable(host: Namespace, program: string): Promise<void> {
  const path = await host.run(['sh', '-c', 'command -v "$1"', 'sh', program])
  await host.run(['mount', '--bind', '/bin/false', await realpath(path.trim())])
}

test('finds nothing that blocks on a host that can run the tests', async () => {
  const { problems, exitCode } = await examine(async () => undefined)
  expect(problems.filter(({ id }: any) => id !== 'disk')).toEqual([])
  expect(exitCode).toBe(0)
})

test('names the package of a program that does not work', async () => {
  const { problems, exitCode } = await examine((host) => disable(host, 'haproxy'))
  const remedy = expect.stringContaining('apt-get install haproxy')
  expect(problems).toContainEqual(
    expect.objectContaining({ id: 'haproxy', remedy, blocks: 'edge' }),
  )
  expect(exitCode).toBe(1)
})

test('finds a data directory whose file system cannot hold volumes', async () => {
  const { problems } = await examine((host, dir) => host.run(['mount', '-t', 'ramfs', 'none', dir]))
  const remedy = expect.stringContaining('--data-dir')
  expect(problems).toContainEqual(
    expect.objectContaining({ id: 'idmap', remedy, blocks: 'sandboxes' }),
  )
})

test('warns of another firewall that drops forwarded traffic', async () => {
  const rules =
    'table inet filter { chain forward { type filter hook forward priority 0; policy drop; }; }'
  const { problems, exitCode } = await examine((host) => host.run(['nft', rules]))
  const message = expect.stringContaining('inet filter forward')
  expect(problems).toContainEqual(expect.objectContaining({ status: 'warning', message }))
  expect(exitCode).toBe(0)
})

test('is content once that firewall has a rule for the sandboxes', async () => {
  const rules = `table inet filter {
    chain user { iifname "croft*" accept; }
    chain FORWARD { type filter hook forward priority 0; policy drop; jump user; }
    chain INPUT { type filter hook input priority 0; policy drop; }
  }`
  const { problems } = await examine((host) => host.run(['nft', rules]))
  const ids = problems.map(({ id }: any) => id).filter((id: string) => id.startsWith('firewall'))
  expect(ids).toEqual(['firewall-input'])
})

test('leaves Docker’s policy to the server, and the ports to the owner', async () => {
  const { problems } = await examine(async (host) => {
    await host.run(['iptables-nft', '--policy', 'FORWARD', 'DROP'])
    await host.run(['iptables-legacy', '--policy', 'INPUT', 'DROP'])
  })
  const ids = problems.map(({ id }: any) => id).filter((id: string) => id.startsWith('firewall'))
  expect(ids).toEqual(['firewall-ports'])
})

test('where sandboxes cannot run, the server starts and says why', async () => {
  await using server = await TestServer.start({ prepare: (host) => disable(host, 'runc') })
  expect(server.output).toMatch(/Not everything works[^]*apt-get install runc/)
  expect((await server.curl('https://127.0.0.1/ca.crt')).stdout).toContain('BEGIN CERTIFICATE')
  const { stdout, stderr } = await server.croft('doctor')
  expect(stdout).toMatch(/^✗ runc .*\n {2}→ .*apt-get install runc/m)
  expect(stderr).toContain('Checks that failed: 1.')
})
