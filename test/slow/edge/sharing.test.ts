import { once } from 'node:events'
import { createServer as createH2Server } from 'node:http2'
import { createServer as createHttpsServer } from 'node:https'
import { Duplex } from 'node:stream'
import { text } from 'node:stream/consumers'
import { connect, createServer as createTlsServer, type ConnectionOptions } from 'node:tls'
import { afterAll, beforeAll, expect, test } from 'vitest'
import type { Listener } from '../../../src/server/network/edge/plan.ts'
import { domain, EdgeHost, service } from '../../edge/host.ts'
import { describeRequest, echo, openWebSocket, statusOn, webService } from '../../edge/peers.ts'

const UPSTREAM = { web: 9000, secure: 9001, h2c: 9002, naming: 9003 }
const LONGEST = `${'a'.repeat(63)}.`.repeat(3) + `${'b'.repeat(57)}.com`
const credentials = [{ username: 'ada', password: 'sesame' }]
const encrypted = { alpn: null, tls: { validation: null } }
const names = ['127.0.0.1', 'localhost', 'box.local']

const PLAN: Listener[] = [
  { ...service(443, UPSTREAM.web), tls: { names } },
  { ...service(8000, UPSTREAM.web), tls: { names } },
  domain('web.example.com', UPSTREAM.web),
  domain(LONGEST, UPSTREAM.web),
  domain('secure.example.com', UPSTREAM.secure, encrypted),
  domain('grpc.example.com', UPSTREAM.h2c, { alpn: { specified: ['h2'] } }),
  domain('stream.example.com', UPSTREAM.naming, { ...encrypted, forwardedHeaders: false }),
  domain('basic.example.com', UPSTREAM.web, { gate: { type: 'basic', credentials, realm: null } }),
  domain('bearer.example.com', UPSTREAM.web, {
    gate: { type: 'bearer', tokens: ['t'], realm: null },
  }),
]

let host: EdgeHost

const visit = (name: string, ...args: string[]) =>
  host.curl('--resolve', `${name}:443:127.0.0.1`, `https://${name}/`, ...args)

async function namesShown(port: number, options: ConnectionOptions) {
  const socket = await host.connectTls(port, { rejectUnauthorized: false, ...options })
  const { subjectAltName } = socket.getPeerX509Certificate()!
  socket.destroy()
  return subjectAltName
}

beforeAll(async () => {
  host = await EdgeHost.start()
  const leaf = await host.daemon.call('leaf', ['127.0.0.1'])
  const ours = { key: leaf.key, cert: leaf.chain.join('') }
  const naming = createTlsServer({ ...ours, ALPNProtocols: ['imap', 'mqtt'] }, (socket) =>
    socket.on('error', () => undefined).end(String(socket.alpnProtocol)),
  )
  await host.serve(webService(), UPSTREAM.web)
  await host.serve(createHttpsServer(ours, describeRequest), UPSTREAM.secure)
  await host.serve(createH2Server(describeRequest as any), UPSTREAM.h2c)
  await host.serve(naming, UPSTREAM.naming)
  expect(await host.apply(...PLAN)).toEqual([])
})

afterAll(() => host?.[Symbol.asyncDispose]())

test.each([
  ['web.example.com', '1.1'],
  [LONGEST, '1.1'],
  ['secure.example.com', '1.1'],
  ['grpc.example.com', '2.0'],
])('%s has HTTP/2, and its service gets %s', async (name, httpVersion) => {
  const { version, body } = await visit(name, '--interface', '127.0.0.9')
  expect(version).toBe('2')
  expect(JSON.parse(body).headers['x-forwarded-for']).toBe('127.0.0.9')
  expect(JSON.parse(body)).toMatchObject({ httpVersion, headers: { 'x-forwarded-proto': 'https' } })
})

test.each(['imap', 'mqtt'])('a stream beside them negotiates %s end to end', async (name) => {
  const options = { servername: 'stream.example.com', ALPNProtocols: [name] }
  expect(await text(await host.connectTls(443, options))).toBe(name)
})

test.each([
  ['basic.example.com', ['--user', 'ada:sesame']],
  ['bearer.example.com', ['--oauth2-bearer', 't']],
])('the gate of %s holds, also by way of another name', async (name, secret) => {
  expect((await visit(name, ...secret)).status).toBe(200)
  for (const version of ['--http1.1', '--http2']) {
    expect((await visit(name, version)).status).toBe(401)
    expect((await visit('web.example.com', version, '-H', `Host: ${name}`)).status).toBe(421)
  }
})

test('a Host fits its domain whatever its case, port or final dot', async () => {
  for (const header of ['WEB.example.com', 'web.example.com:8443', 'web.example.com.']) {
    expect((await visit('web.example.com', '-H', `Host: ${header}`)).status).toBe(200)
  }
})

test.each([
  ['GET / HTTP/1.0', '200'],
  ['GET https://web.example.com/ HTTP/1.0\r\nHost: web.example.com', '200'],
  ['GET https://localhost/ HTTP/1.0', '421'],
  ['GET https://localhost/ HTTP/1.0\r\nHost: web.example.com', '400'],
  ['GET / HTTP/1.0\r\nHost: web.example.com\r\nHost: localhost', '400'],
])('a domain’s service is called by no other name: %j gets %s', async (head, status) => {
  const socket = await host.connectTls(443, { servername: 'web.example.com' })
  socket.write(`${head}\r\nConnection: close\r\n\r\n`)
  expect((await text(socket)).split(' ')[1]).toBe(status)
})

test('each certificate lists only what the client asked for', async () => {
  expect(await namesShown(443, { servername: 'WEB.example.com' })).toBe('DNS:web.example.com')
  expect(await namesShown(443, { servername: 'box.local' })).toBe('DNS:box.local, DNS:localhost')
  expect(await namesShown(443, { servername: '' })).toBe('IP Address:127.0.0.1')
})

test('an unknown name gets no service, and no host name', async () => {
  const servername = 'unknown.example.com'
  await expect(namesShown(443, { servername })).rejects.toThrow(/disconnected|ECONNRESET/)
  expect(await namesShown(8000, { servername })).toBe('IP Address:127.0.0.1')
  const statusAt = async (name: string) =>
    (await host.curl('-k', '--resolve', `${name}:8000:127.0.0.1`, `https://${name}:8000/`)).status
  expect([await statusAt('box.local'), await statusAt(servername)]).toEqual([200, 0])
})

test('a ClientHello may come in pieces', async () => {
  const wire = (await host.connect(443)).setNoDelay().resume()
  const piecemeal = new Duplex({
    read: () => undefined,
    write(chunk: Buffer, _encoding, done) {
      if (wire.bytesWritten > 0) return void wire.write(chunk, () => done())
      // A whole exchange on another connection gives the edge time to look at the first piece.
      wire.write(chunk.subarray(0, 20))
      namesShown(8000, {}).then(() => wire.write(chunk.subarray(20), done), done)
    },
  })
  wire.on('data', (chunk) => piecemeal.push(chunk))
  const socket = connect({ socket: piecemeal, servername: 'web.example.com', ca: host.rootPem })
  await once(socket, 'secureConnect')
  expect(socket.authorized).toBe(true)
  wire.destroy()
})

test.each([
  [443, 'web.example.com'],
  [8000, 'box.local'],
])('a TLS 1.2 session is resumed on port %i', async (port, servername) => {
  const options = { servername, maxVersion: 'TLSv1.2' } as const
  const first = await host.connectTls(port, options)
  const second = await host.connectTls(port, { ...options, session: first.getSession() })
  expect([second.isSessionReused(), await statusOn(second)]).toEqual([true, 200])
  for (const socket of [first, second]) socket.destroy()
})

test('a name that is switched off loses its connections, and no other does', async () => {
  const kept = [await openWebSocket(host, 8000), await openWebSocket(host, 443, LONGEST)]
  const dropped = [
    await openWebSocket(host, 8000, 'box.local'),
    await openWebSocket(host, 443, 'box.local'),
    await openWebSocket(host, 443, 'web.example.com'),
    (await host.connectTls(443, { servername: 'web.example.com' })).resume(),
  ]
  const closed = dropped.map((socket) => once(socket, 'close'))
  const rest = PLAN.filter(({ id }) => id !== 'web.example.com').map((listener) => ({
    ...listener,
    tls: { names: listener.tls!.names.filter((name) => name !== 'box.local') },
  }))
  await host.apply(...rest)
  await Promise.all(closed)
  for (const socket of kept) expect(await echo(socket, 'still here')).toBe('still here')
  for (const name of ['web.example.com', 'box.local']) {
    expect((await visit(name, '--insecure')).status).toBe(0)
  }
})
