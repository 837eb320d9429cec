import { X509Certificate } from 'node:crypto'
import { readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { MAX_BATCH } from '../../src/server/api/limits.ts'
import { PER_ADDRESS } from '../../src/server/auth/attempts.ts'
import { methods } from '../../src/server/methods.ts'
import { build } from '../support/build.ts'
import { Namespace } from '../support/namespace.ts'
import { until } from '../support/process.ts'
import { TestServer } from '../support/server.ts'

const ADDRESS = '192.168.50.1'
const ORIGIN = `https://${ADDRESS}`
const password = 'correct horse'

let server: TestServer
let laptop: Namespace
/** What happened before the server had a password, which cannot be tried again later. */
let firstRun: Record<string, any>

interface Sending {
  token?: string
  url?: string
  /** For curl. */
  args?: string[]
}

async function post(body: string, { token, url = `${ORIGIN}/rpc/v1`, args = [] }: Sending = {}) {
  const bearer = token ? ['-H', `Authorization: Bearer ${token}`] : []
  const report = ['-w', '\n%{http_code} %header{x-patch-sequence}']
  const curl = ['-sS', '--noproxy', '*', '--cacert', server.caFile, '--data-binary', '@-']
  const output = await laptop.run(['curl', ...curl, ...report, ...bearer, ...args, url], {
    input: body,
  })
  const [json, trailer] = output.split('\n')
  const [status, sequence] = trailer.split(' ')
  return { body: JSON.parse(json), status: Number(status), sequence }
}

const envelope = (method: string, params = {}) => ({ jsonrpc: '2.0', id: method, method, params })

async function call(method: string, params = {}, sending?: Sending) {
  return (await post(JSON.stringify(envelope(method, params)), sending)).body
}

const signIn = async (): Promise<string> => (await call('auth.login', { password })).result.session

async function runProgram(...args: string[]) {
  const program = join(import.meta.dirname, 'programs/remote.ts')
  return JSON.parse(await laptop.run([process.execPath, program, ...args]))
}

beforeAll(async () => {
  await build('web')
  laptop = await Namespace.create()
  server = await TestServer.start({
    prepare: (host) =>
      host.link(laptop, { address: `${ADDRESS}/24`, peerAddress: '192.168.50.2/24' }),
  })
  const code = /\b[A-Z2-7]{4}(-[A-Z2-7]{4}){2}\b/.exec(server.output)?.[0]
  const loopback = ['-H', 'X-Forwarded-For: 127.0.0.1']
  firstRun = {
    code,
    page: (await server.curl(`${ORIGIN}/`)).stdout,
    withoutCode: await call('setup.execute', { password }, { args: loopback }),
    withCode: await call('setup.execute', { password, code, name: 'Attic' }),
  }
})

afterAll(async () => {
  await server?.[Symbol.asyncDispose]()
  await laptop?.[Symbol.asyncDispose]()
})

test('is set up from the network only with the code on its console, and only once', async () => {
  expect(firstRun.withoutCode.error.code).toBe(34)
  expect(firstRun.withCode.result.session).toEqual(expect.any(String))
  expect((await server.state()).serverInfo.name).toBe('Attic')
  const again = await call('setup.execute', { password: 'taken over', code: firstRun.code })
  expect(again.error.data.details).toContain('already set up')
})

test('shows anyone a page with its CA, but never the code', async () => {
  const { fingerprint256 } = new X509Certificate(await readFile(server.caFile))
  const page = await laptop.run(['curl', '-sS', '--noproxy', '*', `http://${ADDRESS}/`])
  const ca = await laptop.run(['curl', '-sS', '--noproxy', '*', `http://${ADDRESS}/ca.crt`])
  expect(new X509Certificate(ca).fingerprint256).toBe(fingerprint256)
  expect(page).toContain(fingerprint256)
  expect(firstRun.page).toContain(fingerprint256)
  expect(firstRun.page).not.toContain(firstRun.code)
})

test('refuses every method but the public ones without a session, even with it in a cookie', async () => {
  const token = await signIn()
  const guarded = methods.filter(({ scope }) => scope !== 'public').map(({ name }) => name)
  for (let start = 0; start < guarded.length; start += MAX_BATCH) {
    const names = guarded.slice(start, start + MAX_BATCH)
    const batch = JSON.stringify(names.map((name) => envelope(name)))
    const { body, sequence } = await post(batch, { args: ['-b', `session=${token}`] })
    expect(body.map(({ id, error }: any) => [id, error?.code])).toEqual(names.map((id) => [id, 34]))
    expect(sequence).toBe('')
  }
})

test('gives results in the shapes that the table declares', async () => {
  const token = await signIn()
  const readers = methods.filter(
    ({ name, scope, input }) =>
      scope === 'read' && name !== 'auth.logout' && input.safeParse({}).success,
  )
  const batch = JSON.stringify(readers.map(({ name }) => envelope(name)))
  const { body, sequence } = await post(batch, { token })
  expect(readers.length).toBeGreaterThan(10)
  readers.forEach(({ output }, index) => {
    expect(body[index]).not.toHaveProperty('error')
    expect(output.parse(body[index].result)).toEqual(body[index].result)
  })
  expect(sequence).toMatch(/^\d+$/)
})

test('refuses a page on another port of the same host, on every route', async () => {
  const token = await signIn()
  const from = (origin: string) => ['-H', `Origin: ${origin}`]
  const own = await call('db.subscribe', {}, { token, args: from(ORIGIN) })
  const upgrade = [
    '--http1.1',
    '-X',
    'GET',
    '-H',
    'Connection: Upgrade',
    '-H',
    'Upgrade: websocket',
  ]
  const key = ['-H', 'Sec-WebSocket-Version: 13', '-H', `Sec-WebSocket-Key: ${'A'.repeat(22)}==`]
  for (const [path, args] of [
    ['/rpc/v1', []],
    [`/rest/rpc/${own.result.guid}`, []],
    [`/ws/rpc/${own.result.guid}`, [...upgrade, ...key]],
  ] as const) {
    const sending = { token, url: ORIGIN + path, args: [...from(`${ORIGIN}:50123`), ...args] }
    const { status, body } = await post('', sending)
    expect([path, status, body.error.code]).toEqual([path, 403, 34])
  }
})

test('takes calls over plain HTTP from its own machine only', async () => {
  const forged = ['X-Forwarded-Proto: https', 'X-Forwarded-For: 127.0.0.1', 'Host: localhost']
  const args = forged.flatMap((header) => ['-H', header])
  const remote = await call('setup.status', {}, { url: `http://${ADDRESS}/rpc/v1`, args })
  expect(remote.error.data.details).toContain('https://')
  const body = JSON.stringify(envelope('setup.status'))
  const local = await server.curl('-d', body, 'http://localhost/rpc/v1')
  expect(JSON.parse(local.stdout).result).toEqual({ status: 'complete' })
})

test.each([
  ['of a declared size', []],
  ['in chunks', ['--http1.1', '-H', 'Transfer-Encoding: chunked']],
])('refuses a request over 1 MiB %s', async (_, args) => {
  const request = JSON.stringify(envelope('echo', { message: 'x'.repeat(3 * 1024 * 1024) }))
  const { status, body } = await post(request, { args })
  expect([status, body.error.data.details]).toEqual([413, expect.stringContaining('1 MiB')])
})

test('limits wrong passwords by the real address, whatever address they claim', async () => {
  await laptop.run(['ip', 'address', 'add', '192.168.50.3/24', 'dev', 'eth0'])
  const args = ['--interface', '192.168.50.3']
  const guesses = Array.from({ length: PER_ADDRESS.burst + 2 }, (_, index) => {
    const claim = ['-H', `X-Forwarded-For: 192.0.2.${index}`]
    return call('auth.login', { password: 'wrong' }, { args: [...args, ...claim] })
  })
  const codes = (await Promise.all(guesses)).map(({ error }) => error.code)
  expect(codes.sort((a, b) => a - b)).toEqual([...Array(PER_ADDRESS.burst).fill(7), 37, 37])
  expect(await signIn()).toEqual(expect.any(String))
})

test('lists sessions, and one can end another', async () => {
  const mine = await signIn()
  const lost = await call('auth.login', { password }, { args: ['-A', 'Lost phone'] })
  const { current, sessions } = (await call('auth.session.list', {}, { token: mine })).result
  const ids = Object.keys(sessions).filter((id) => sessions[id].userAgent === 'Lost phone')
  expect(Object.keys(sessions)).toContain(current)
  await call('auth.session.kill', { ids }, { token: mine })
  expect((await call('server.time', {}, { token: lost.result.session })).error.code).toBe(34)
  expect(await call('server.time', {}, { token: mine })).toHaveProperty('result')
})

test('resets the password only on the control socket, which ends all sessions', async () => {
  const token = await signIn()
  const remote = await call('auth.reset-password', { newPassword: 'taken over' }, { token })
  expect(remote.error.data.details).toContain('on the server itself')
  await server.call('auth.reset-password', { newPassword: password })
  expect((await call('server.time', {}, { token })).error.code).toBe(34)
})

test('keeps other users of the machine away from both of its sockets', async () => {
  const nobody = ['setpriv', '--reuid=65534', '--regid=65534', '--clear-groups'] as const
  for (const socket of [server.paths.controlSocket, server.paths.apiSocket]) {
    const curl = ['curl', '-sS', '--unix-socket', socket, 'http://localhost/ca.crt'] as const
    expect((await server.namespace.attempt(curl)).exitCode).toBe(0)
    expect((await server.namespace.attempt([...nobody, ...curl])).exitCode).toBe(7)
  }
})

test('keeps sessions and acknowledged changes through a crash', async () => {
  const token = await signIn()
  await call('db.put.ui', { pointer: '/theme', value: 'dark' }, { token })
  await server.kill()
  await server.restart()
  const { result } = await call('db.dump', { pointer: '/public/ui/theme' }, { token })
  expect(result.value).toBe('dark')
})

test('answers a reload before it goes, and comes back without the notice', async () => {
  const token = await signIn()
  expect(await call('server.reload', {}, { token })).toHaveProperty('result', null)
  await until('the next daemon', async () => {
    const state = await server.state().catch(() => null)
    return state?.serverInfo.statusInfo.restarting === false
  })
})

test('writes no password, code or token to its log', async () => {
  const token = await signIn()
  await call('auth.login', { password, misspelt: true })
  const log = JSON.stringify(await server.call('server.logs', { limit: 10_000 }))
  expect(log).toContain('signed in')
  for (const secret of [password, token, firstRun.code]) expect(log).not.toContain(secret)
})

test('serves the Node client, which exits by itself once it is closed', async () => {
  const { unreadNotificationCount } = (await server.state()).serverInfo
  expect(await runProgram(ADDRESS, password, server.caFile)).toEqual({
    unread: unreadNotificationCount + 1,
    line: expect.stringMatching(/^(INFO|WARN) /),
    refusal: 'ParseS9pk',
  })
})

test('has the Node client say why it cannot connect', async () => {
  const junk = join(server.directory, 'junk.crt')
  await writeFile(junk, '<html>')
  expect((await runProgram(ADDRESS, password)).info).toEqual({ reason: 'untrusted' })
  expect((await runProgram('127.0.0.1', password)).info).toEqual({ reason: 'unreachable' })
  expect((await runProgram(ADDRESS, password, junk)).kind).toBe('Pem')
})
