import { once } from 'node:events'
import { request, type IncomingMessage } from 'node:http'
import { join } from 'node:path'
import { json, text } from 'node:stream/consumers'
import { expect, it, vi } from 'vitest'
import { scratchFolder } from '../../../test/support/scratch.ts'
import { Door } from '../api/door.ts'
import { pathsFor } from '../paths.ts'
import { openReception } from './reception.ts'
import { Startup } from './startup.ts'

async function scratchPaths() {
  const run = await scratchFolder()
  return { ...pathsFor(run), run: join(run, 'run'), apiSocket: join(run, 'run/api/a.sock') }
}

it.each([
  ['a small call', '{"jsonrpc": "2.0", "id": 1, "method": "package.list"}'],
  ['a large call', JSON.stringify({ method: 'db.put.ui', params: 'x'.repeat(100_000) })],
  ['what is no call', 'nonsense'],
])('hands %s that came during the start to the server, whole', async (_, body) => {
  const paths = await scratchPaths()
  const startup = new Startup()
  await using reception = await openReception(paths, startup)
  const { door } = reception
  const arrived = vi.spyOn(door.handlers, 'request')

  const sent = request({ socketPath: paths.apiSocket, method: 'POST', path: '/rpc/v1' }).end(body)
  await vi.waitUntil(() => arrived.mock.calls.length > 0, { timeout: 60_000, interval: 5 })
  door.handlers = { ...door.handlers, request: (incoming, echo) => void incoming.pipe(echo) }
  startup.finish()

  const [response] = (await once(sent, 'response')) as [IncomingMessage]
  expect(await text(response)).toBe(body)
})

it('answers others while half of a call has come, and that call once it is whole', async () => {
  const paths = await scratchPaths()
  await using reception = await openReception(paths, new Startup())
  const arrived = vi.spyOn(reception.door.handlers, 'request')
  const body = '{"jsonrpc": "2.0", "id": 1, "method": "state"}'
  const headers = { 'content-length': body.length }
  const call = () =>
    request({ socketPath: paths.apiSocket, method: 'POST', path: '/rpc/v1', headers })

  const slow = call()
  slow.write(body.slice(0, 10))
  await vi.waitUntil(() => arrived.mock.calls.length > 0, { timeout: 60_000, interval: 5 })
  for (const finish of [() => call().end(body), () => slow.end(body.slice(10))]) {
    const [response] = (await once(finish(), 'response')) as [IncomingMessage]
    expect(await json(response)).toMatchObject({ result: 'initializing' })
  }
})

it('answers a request that comes while the socket is still being opened', async () => {
  const paths = await scratchPaths()
  const answered = Promise.withResolvers<IncomingMessage>()
  const forEdge = Door.forEdge.bind(Door)
  using _slowed = vi.spyOn(Door, 'forEdge').mockImplementation(async (...options) => {
    const door = await forEdge(...options)
    const arrived = vi.spyOn(door.handlers, 'request')
    request({ socketPath: paths.apiSocket, path: '/trust.json' }, answered.resolve).end()
    await vi.waitUntil(() => arrived.mock.calls.length > 0, { timeout: 60_000, interval: 5 })
    return door
  })
  await using _reception = await openReception(paths, new Startup())
  expect(await json(await answered.promise)).toEqual({ caFingerprint: null, httpsPort: null })
})
