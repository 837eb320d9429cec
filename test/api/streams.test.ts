import { createHash, randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { expect, test, vi } from 'vitest'
import { WebSocket } from 'ws'
import { z } from 'zod'
import type { LogBatch } from '../../src/client/index.ts'
import { CroftError } from '../../src/core/error.ts'
import { method } from '../../src/server/api/method.ts'
import type { SocketHandler, UploadHandler } from '../../src/server/api/streams.ts'
import { bareApi } from './bare-api.ts'

const common = { description: '', scope: 'admin', mcp: true, output: z.string() } as const
const withSocket = (handler: SocketHandler) =>
  bareApi([method('open', { ...common, run: (f, _, call) => f.streams.socket(call, handler) })])
const withUpload = (handler: UploadHandler) =>
  bareApi([method('open', { ...common, run: (f, _, call) => f.streams.upload(call, handler) })])
const guidFrom = (client: any): Promise<string> => client.request('open')

async function* endless() {
  const chunk = Buffer.alloc(64 * 1024)
  while (true) yield chunk
}

test('streams an upload to its handler, and answers with the result, once', async () => {
  const { owner } = await withUpload(async (body, size) => {
    const hash = createHash('sha256')
    for await (const chunk of body) hash.update(chunk)
    return { size, sha256: hash.digest('hex') }
  })
  const file = randomBytes(5_000_000)
  const guid = await guidFrom(owner)
  expect(await owner.upload(guid, new Blob([file]))).toEqual({
    size: file.length,
    sha256: createHash('sha256').update(file).digest('hex'),
  })
  await expect(owner.upload(guid, new Blob([]))).rejects.toMatchObject({ kind: 'NotFound' })
})

test('says why an upload was refused while the client is still sending', async () => {
  const { owner } = await withUpload(async (body) => {
    for await (const chunk of body) {
      if (chunk[0] === 0) throw new CroftError('ParseS9pk', 'This is no package.')
    }
  })
  for (let round = 0; round < 10; round++) {
    await expect(owner.upload(await guidFrom(owner), endless())).rejects.toThrow('no package')
  }
})

test('fails on both sides when the source of an upload fails', async () => {
  const started = Promise.withResolvers<void>()
  const outcome = Promise.withResolvers<unknown>()
  const { owner } = await withUpload((body) => {
    started.resolve()
    return Array.fromAsync(body).then(outcome.resolve, outcome.resolve)
  })
  async function* failing() {
    yield Buffer.from('half')
    await started.promise
    throw new Error('Bad sector')
  }
  await expect(owner.upload(await guidFrom(owner), failing())).rejects.toThrow('Bad sector')
  expect(await outcome.promise).toBeInstanceOf(CroftError)
})

test('ends an upload when its session ends', async () => {
  const started = Promise.withResolvers<Uint8Array>()
  const { signedIn } = await withUpload(async (body) => {
    for await (const chunk of body) started.resolve(chunk)
  })
  const client = await signedIn()
  const upload = client.upload(await guidFrom(client), endless()).catch((error) => error)
  await started.promise
  await client.call('auth.logout')
  expect(await upload).toMatchObject({ kind: 'Authorization' })
})

test('carries text and bytes both ways, from the first frame to a clean close', async () => {
  const { owner } = await withSocket((ws) => {
    ws.send('first')
    ws.once('message', (data) => (ws.send(data), ws.close(1000)))
  })
  const stream = await owner.open(await guidFrom(owner))
  await stream.send(Uint8Array.of(0, 255))
  expect(await Array.fromAsync(stream)).toEqual(['first', Buffer.of(0, 255)])
})

test('gives the client the whole error of a handler, after what came before it', async () => {
  const message = 'ü'.repeat(500)
  const { owner } = await withSocket((ws) => {
    ws.send('1')
    throw new CroftError('Action', message)
  })
  const frames = owner.follow(await guidFrom(owner))
  expect((await frames.next()).value).toBe(1)
  await expect(frames.next()).rejects.toMatchObject({ kind: 'Action', message })
})

test('does not pass off a broken socket, or an unknown one, as a finished stream', async () => {
  const { owner } = await withSocket((ws) => ws.once('message', () => ws.terminate()) && undefined)
  const stream = await owner.open(await guidFrom(owner))
  await stream.send('break')
  await expect(Array.fromAsync(stream)).rejects.toMatchObject({ info: { reason: 'interrupted' } })
  await expect(owner.follow('A'.repeat(32)).next()).rejects.toMatchObject({ kind: 'NotFound' })
})

test('closes a socket that sends over 1 MiB, before the handler sees it', async () => {
  const heard = vi.fn()
  const { owner } = await withSocket((ws) => void ws.on('message', heard))
  const stream = await owner.open(await guidFrom(owner))
  await stream.send(Buffer.alloc(1024 * 1024 + 1))
  await expect(Array.fromAsync(stream)).rejects.toMatchObject({ kind: 'Network' })
  expect(heard).not.toHaveBeenCalled()
})

test('stops listening to a revoked socket whose client ignores the close', async () => {
  const heard = vi.fn()
  const served = Promise.withResolvers<WebSocket>()
  const { signedIn, paths } = await withSocket((ws) => served.resolve(ws.on('message', heard)))
  const client = await signedIn()
  const deaf = new WebSocket(`ws+unix:${paths.controlSocket}:/ws/rpc/${await guidFrom(client)}`)
  await once(deaf, 'open')
  deaf.pause()
  const closed = once(await served.promise, 'close')
  await client.call('auth.logout')
  deaf.send('one more command')
  await closed
  deaf.terminate()
  expect(heard).not.toHaveBeenCalled()
})

test('refuses a stream that was handed out after its session had ended', async () => {
  const handler = vi.fn()
  const late = method('open', {
    ...common,
    run: async ({ auth, streams }, _, call) => {
      await auth.sessions.revoke([call.caller.sessionId!])
      return streams.socket(call, handler)
    },
  })
  const client = await (await bareApi([late])).signedIn()
  const frames = client.follow(await guidFrom(client))
  await expect(frames.next()).rejects.toMatchObject({ kind: 'Authorization' })
  expect(handler).not.toHaveBeenCalled()
})

test('holds the server back while the client does not read, and loses nothing', async () => {
  const total = 1000
  const served = Promise.withResolvers<WebSocket>()
  let sent = 0
  const { owner } = await withSocket(async (ws) => {
    served.resolve(ws)
    for (; sent < total; sent++) await new Promise((done) => ws.send(Buffer.alloc(32_768), done))
    ws.close(1000)
  })
  const stream = await owner.open(await guidFrom(owner))
  // Each round trip gives the stream as many turns of the event loop to run ahead.
  for (let turn = 0; turn < 100; turn++) await owner.call('echo', { message: '' })
  expect((await served.promise).bufferedAmount).toBeGreaterThan(0)
  expect(sent).toBeLessThan(total / 2)
  expect(await Array.fromAsync(stream, (frame) => frame.length)).toEqual(Array(total).fill(32_768))
})

test('follows a log from its last lines, missing none that came before the socket', async () => {
  const { owner, log } = await bareApi()
  for (const line of ['old', 'last']) log.info(line)
  const { guid } = await owner.call('server.logs.follow', { limit: 1 })
  log.info('between')
  const stop = new AbortController()
  const seen = []
  for await (const { message } of owner.follow<any>(guid, stop)) {
    seen.push(message)
    if (message === 'INFO between') log.info('live')
    if (message === 'INFO live') stop.abort()
  }
  expect(seen).toEqual(['INFO last', 'INFO between', 'INFO live'])
})

test('follows a log in batches, and resumes after one with no gap and no repeat', async () => {
  const { owner, log } = await bareApi()
  const written = Array.from({ length: 2500 }, (_, n) => `line ${n}`)
  for (const line of written) log.info(line)

  const batches: LogBatch[] = []
  const seen = () => batches.flatMap(({ entries }) => entries.map(({ message }) => message))
  while (seen().length < written.length) {
    const from = { limit: written.length, cursor: batches.at(-1)?.endCursor, batch: true }
    const { guid } = await owner.call('server.logs.follow', from)
    for await (const batch of owner.follow<LogBatch>(guid)) {
      batches.push(batch)
      break
    }
  }
  expect(seen()).toEqual(written.map((line) => `INFO ${line}`))
  expect(batches.map(({ entries }) => entries.length)).toEqual([1000, 1000, 500])

  const before = { cursor: batches[1]!.startCursor, before: true, limit: 1 }
  expect((await owner.call('server.logs', before)).entries).toEqual(batches[0]!.entries.slice(-1))
})

test('ends the followers of a package’s log when that is removed', async () => {
  const { owner, store, logs } = await bareApi()
  for (const id of ['web', 'constructor']) {
    await expect(owner.call('package.logs', { id })).rejects.toMatchObject({ kind: 'NotFound' })
  }
  await store.update((state) => void (state.public.packageData['web'] = {} as any))
  const stream = await owner.open((await owner.call('package.logs.follow', { id: 'web' })).guid)
  await logs.remove('web')
  expect(await Array.fromAsync(stream)).toEqual([])
})

test('tells open streams that the server is stopping', async () => {
  const { owner, api } = await withSocket(() => undefined)
  const stream = await owner.open(await guidFrom(owner))
  await api.close()
  await expect(Array.fromAsync(stream)).rejects.toThrow('stopping')
})
