import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises'
import { connect } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pino } from 'pino'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { shortSocketPath } from '../../core/socket-path.ts'
import { readFrames } from './frames.ts'
import { AgentLink, type EffectRequest } from './link.ts'
import { MESSAGES_PER_SECOND } from './link/allowance.ts'
import { MAX_CALLBACKS } from './link/callbacks.ts'
import { MAX_NESTING } from './link/incoming.ts'
import * as protocol from './protocol.ts'

const PATIENCE = { timeout: 20_000 }

async function listen(handler: (request: EffectRequest) => unknown = () => null, subfolder = '') {
  const folder = await mkdtemp(join(tmpdir(), 'croft-link-'))
  const socketDir = join(folder, subfolder)
  const file = join(socketDir, protocol.SOCKET_NAME)
  await mkdir(socketDir, { recursive: true })
  await writeFile(file, 'left by a daemon that crashed')
  const requests: EffectRequest[] = []
  const onEffect = async (request: EffectRequest) => (requests.push(request), handler(request))
  const link = await AgentLink.listen({ socketDir, log: pino({ level: 'silent' }), onEffect })
  onTestFinished(async () => {
    await link.close()
    await rm(folder, { recursive: true })
  })
  return { link, file, requests }
}

/** Speaks the protocol by hand, as a package that has taken over its agent could. */
async function dial(file: string, hello: unknown = { type: 'hello', protocol: 1 }) {
  const socket = await vi.waitFor(async () => {
    using address = shortSocketPath(file)
    const attempt = connect(address.path).on('error', () => undefined)
    await once(attempt, 'connect')
    return attempt
  }, PATIENCE)
  onTestFinished(() => void socket.destroy())
  const frames = readFrames(socket, Infinity)
  const send = (message: unknown) => socket.write(`${JSON.stringify(message)}\n`)
  send(hello)
  return {
    socket,
    send,
    effect: (id: number, rest: object = {}) =>
      send({ type: 'effect', id, name: 'x', args: {}, eventId: null, callback: false, ...rest }),
    next: async () => JSON.parse((await frames.next()).value),
    /** All that the daemon sends until it hangs up. */
    rest: () => Array.fromAsync(frames).catch(() => []),
  }
}

const nested = (depth: number): string => '['.repeat(depth) + ']'.repeat(depth)

describe('calls', () => {
  test('wait for the agent to connect, also in a folder too deep for a socket address', async () => {
    const { link, file } = await listen(undefined, 'deep'.repeat(40))
    const ready = link.ready()
    const agent = await dial(file)
    const { id } = await agent.next()
    agent.send({ type: 'result', id, value: { initialized: true, main: 'running' } })
    expect(await ready).toEqual({ initialized: true, main: 'running' })
  })

  test('time out, and name the procedure', async () => {
    const { link } = await listen()
    const failure = { kind: 'Timeout', message: expect.stringContaining('"init"') }
    await expect(link.init(null, { timeout: 10 })).rejects.toMatchObject(failure)
  })

  test('end with the reason of their signal, and a late answer does no harm', async () => {
    const { link, file } = await listen()
    const agent = await dial(file)
    const controller = new AbortController()
    const call = link.start({ signal: controller.signal })
    const { id } = await agent.next()
    controller.abort(new Error('cancelled'))
    await expect(call).rejects.toThrow('cancelled')
    agent.send({ type: 'result', id, value: null })
    agent.effect(1)
    expect(await agent.next()).toEqual({ type: 'result', id: 1, value: null })
  })

  test('fail when the link is closed, which removes the socket', async () => {
    const { link, file } = await listen()
    const failure = expect(link.start()).rejects.toMatchObject({ kind: 'Lxc' })
    await link.close()
    await failure
    expect(existsSync(file)).toBe(false)
  })

  test('say so when the agent is of another protocol', async () => {
    const { link, file } = await listen()
    await dial(file, { type: 'hello', protocol: 99 })
    await expect(link.ready()).rejects.toThrow(/protocol 99.*Rebuild/)
  })

  test.each([
    ['a status of the wrong shape', '{"main":"flying"}', /malformed/],
    ['a result nested too deeply', nested(100_000), /nested more than 64/],
    ['a result with the key __proto__', '{"a":{"__proto__":1}}', /__proto__/],
  ])('refuse %s', async (_name, json, message) => {
    const { link, file } = await listen()
    const agent = await dial(file)
    const ready = link.ready()
    agent.socket.write(`{"type":"result","id":${(await agent.next()).id},"value":${json}}\n`)
    await expect(ready).rejects.toThrow(message)
  })

  test('cut a long error message', async () => {
    const { link, file } = await listen()
    const agent = await dial(file)
    const failure = link.start().catch((error) => error)
    agent.send({ type: 'failure', id: (await agent.next()).id, message: 'x'.repeat(100_000) })
    const message = 'x'.repeat(protocol.MAX_ERROR_LENGTH)
    expect(await failure).toMatchObject({ kind: 'Javascript', message })
  })

  test('keep only the first well-formed problems of a failure', async () => {
    const { link, file } = await listen()
    const agent = await dial(file)
    const failure = link.start().catch((error) => error)
    const good = { path: ['peers', 0], message: 'Wrong' }
    const bad = [null, { ...good, path: [{}] }, { ...good, message: 'x'.repeat(5000) }]
    const problems = [...bad, ...Array(100).fill(good)]
    agent.send({ type: 'failure', id: (await agent.next()).id, message: 'No', problems })
    expect((await failure).info).toEqual({ problems: Array(47).fill(good) })
  })
})

describe('an agent that breaks the protocol', () => {
  const effect = { type: 'effect', id: 1, name: 'x', args: {}, eventId: null, callback: false }

  test.each([
    ['is not JSON', 'nonsense'],
    ['is of an unknown type', '{"type":"call","id":1}'],
    ['says hello again', '{"type":"hello","protocol":1}'],
    ['has a negative id', JSON.stringify({ ...effect, id: -1 })],
    ['has an event id that is no Guid', JSON.stringify({ ...effect, eventId: '../x' })],
    ['is too long', JSON.stringify({ ...effect, args: 'x'.repeat(protocol.MAX_FRAME_BYTES) })],
  ])('is cut off for a line that %s, and may come back', async (_name, line) => {
    const { link, file, requests } = await listen()
    const agent = await dial(file)
    const call = link.start()
    await agent.next()
    agent.socket.write(`${line}\n${JSON.stringify(effect)}\n`)
    await expect(call).rejects.toThrow(/malformed or too large/)
    expect(requests).toEqual([])

    const again = await dial(file)
    again.effect(2)
    expect(await again.next()).toMatchObject({ type: 'result', id: 2 })
  })

  test('is not heard before it has said hello', async () => {
    const { file, requests } = await listen()
    expect(await (await dial(file, effect)).rest()).toEqual([])
    expect(requests).toEqual([])
  })

  test('cannot open a second connection', async () => {
    const { file } = await listen()
    const agent = await dial(file)
    agent.effect(1)
    await agent.next()
    await expect(once(connect(file), 'connect')).rejects.toMatchObject({ code: 'ENOENT' })
  })
})

describe('effects', () => {
  test('are nested at most to the limit', async () => {
    const { file, requests } = await listen()
    const agent = await dial(file)
    agent.effect(1, { args: JSON.parse(nested(MAX_NESTING + 1)) })
    expect(await agent.next()).toMatchObject({ message: expect.stringContaining('nested') })
    agent.effect(2, { args: JSON.parse(nested(MAX_NESTING)) })
    expect(await agent.next()).toMatchObject({ type: 'result' })
    expect(requests).toHaveLength(1)
  })

  test('are limited in number, and connecting again does not lift the limit', async () => {
    const { file, requests } = await listen(() => new Promise(() => undefined))
    const agent = await dial(file)
    for (let id = 0; id <= protocol.MAX_EFFECTS_IN_FLIGHT; id++) agent.effect(id)
    expect(await agent.next()).toMatchObject({ type: 'failure', id: 128 })
    agent.socket.destroy()

    const again = await dial(file)
    again.effect(0)
    expect((await again.next()).message).toContain('128 effects under way')
    expect(requests).toHaveLength(protocol.MAX_EFFECTS_IN_FLIGHT)
  })

  test('are read no faster than the rate, and none is lost', async () => {
    const { file } = await listen()
    const agent = await dial(file)
    const began = performance.now()
    for (let id = 0; id < 1.5 * MESSAGES_PER_SECOND; id++) agent.send({ type: 'drop', id })
    agent.effect(1)
    expect(await agent.next()).toMatchObject({ type: 'result', id: 1 })
    // A lower bound, which a slow machine cannot break.
    expect(performance.now() - began).toBeGreaterThan(400)
  })

  test('of an agent that reads no answers wait until it does', async () => {
    const { file, requests } = await listen(() => 'x'.repeat(1_000_000))
    const agent = await dial(file)
    for (let id = 0; id < 50; id++) agent.effect(id)
    await vi.waitUntil(() => agent.socket.readableLength > 0, PATIENCE)
    expect(requests.length).toBeLessThan(10)
    for (let id = 0; id < 50; id++) expect((await agent.next()).id).toBe(id)
  })
})

describe('callbacks', () => {
  test('fire once', async () => {
    const { file, requests } = await listen()
    const agent = await dial(file)
    agent.effect(7, { callback: true })
    await agent.next()
    requests[0]!.callback!.fire()
    requests[0]!.callback!.fire()
    agent.effect(8)
    expect([await agent.next(), await agent.next()]).toMatchObject([
      { type: 'fire', id: 7 },
      { type: 'result', id: 8 },
    ])
  })

  test('are dropped on request, with a failed effect, and with the connection', async () => {
    const dropped: string[] = []
    const { file } = await listen(({ name, callback }) => {
      callback!.onDrop(() => dropped.push(name))
      if (name === 'failed') throw new Error('no')
    })
    const agent = await dial(file)
    agent.effect(1, { name: 'kept', callback: true })
    agent.effect(2, { name: 'asked', callback: true })
    agent.send({ type: 'drop', id: 2 })
    agent.effect(3, { name: 'failed', callback: true })
    await expect.poll(() => dropped, PATIENCE).toEqual(['asked', 'failed'])
    agent.socket.destroy()
    await expect.poll(() => dropped, PATIENCE).toEqual(['asked', 'failed', 'kept'])
  })

  test('past the limit make the oldest fire, so that its owner can register again', async () => {
    const { file } = await listen()
    const agent = await dial(file)
    for (let id = 0; id < MAX_CALLBACKS; id++) {
      agent.effect(id, { callback: true })
      expect((await agent.next()).type).toBe('result')
    }
    agent.effect(MAX_CALLBACKS, { callback: true })
    expect(await agent.next()).toEqual({ type: 'fire', id: 0 })
  })
})
