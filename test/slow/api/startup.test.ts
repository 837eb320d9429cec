import { once } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { readFile, rename, rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { fixture } from '../../support/fixtures.ts'
import { until } from '../../support/process.ts'
import { TestServer } from '../../support/server.ts'
import { damage, holdNextStart, launch, STAY } from '../../api/launch.ts'

const patiently = { timeout: 60_000 }

let server: TestServer

beforeAll(async () => {
  server = await TestServer.start()
})
afterAll(() => server?.[Symbol.asyncDispose]())

/** A stranger's call over the network. `reply` is null unless the answer is JSON. */
async function ask(method: string, origin = 'https://localhost', ...options: string[]) {
  const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method })
  const flags = ['--data', body, '--write-out', '\n%{http_code}', ...options]
  const { stdout } = await server.curl(...flags, `${origin}/rpc/v1`)
  const cut = stdout.lastIndexOf('\n')
  const reply = stdout.startsWith('{') ? JSON.parse(stdout.slice(0, cut)) : null
  return { status: Number(stdout.slice(cut + 1)), result: reply?.result, error: reply?.error }
}

const reach = (state: string, origin?: string) =>
  expect.poll(async () => (await ask('state', origin)).result, patiently).toBe(state)

describe('behind an edge that serves a service', () => {
  let serviceUrl: string
  const events = async () => (await server.curl(new URL('/events.log', serviceUrl).href)).stdout

  beforeAll(async () => {
    await server.install(await fixture('web'))
    await server.croft('start', 'web')
    serviceUrl = (await server.call('package.addresses', { id: 'web' }))[0].url
  })

  test('a running server says so, and cannot be restarted by a stranger', async () => {
    expect(await ask('state')).toMatchObject({ result: 'running' })
    expect(await ask('init.progress')).toMatchObject({ result: { overall: true } })
    expect(await ask('diagnostic.error')).toMatchObject({ result: null })
    expect(await ask('diagnostic.restart')).toMatchObject({ error: { message: 'InvalidRequest' } })
  })

  test('without a daemon, the edge answers with a page', async () => {
    await server.kill()
    const { stdout } = await server.curl('--include', 'https://localhost/marketplace')
    expect(stdout).toMatch(/^HTTP\/2 503[^]*text\/html[^]*<h1>Croft is not answering<\/h1>/)
  })

  test('a start shows its phases, and keeps everything else waiting', async () => {
    const hold = await holdNextStart(server)
    const daemon = launch(server)
    await hold.reached()

    expect(await ask('state')).toMatchObject({ result: 'initializing' })
    const { phases } = (await ask('init.progress')).result
    expect(phases.map(({ progress }: any) => progress)).toEqual([true, true, false, null, null])
    expect(phases[2].name).toBe('Setting up the network')
    expect((await server.curl('--fail', 'https://localhost/')).exitCode).toBe(0)
    const foreign = await ask('state', undefined, '--header', 'Origin: https://localhost:8443')
    expect(foreign.status).toBe(403)

    expect(await ask('setup.status')).toMatchObject({
      status: 503,
      error: { message: 'Network', data: { info: { reason: 'unreachable' } } },
    })
    expect((await server.croft('list')).exitCode).toBe(1)
    expect(daemon.stdout).toBe('')

    await hold.release()
    await reach('running')
    await expect.poll(() => daemon.stdout, patiently).toContain('is running')
  })

  test('a failed start tells whoever watches, and exits', async () => {
    await server.kill()
    await using _ = await damage(join(server.paths.data, 'ca/authority.json'))
    const daemon = launch(server)
    await expect
      .poll(async () => (await ask('diagnostic.error')).result, patiently)
      .toMatchObject({ cause: expect.stringContaining('authority.json'), canRetry: false })
    expect(await daemon.exited).toBe(1)
    expect(daemon.stderr).toContain('authority.json')
  })

  test('with the flag it stays, leaves the service and the file alone, and retries', async () => {
    const before = await events()
    const file = join(server.paths.data, 'ca/authority.json')
    const daemon = launch(server, STAY)
    await reach('running')
    {
      await using _ = await damage(file)
      const reload = await server.croft('reload')
      expect(reload).toMatchObject({
        exitCode: 1,
        stderr: expect.stringContaining('did not start'),
      })
      await reach('error')
      expect((await ask('diagnostic.error')).result).toMatchObject({
        remedy: expect.stringContaining('put it back'),
        canRetry: true,
      })
      expect(await ask('setup.status')).toMatchObject({ status: 503 })
      expect(existsSync(server.paths.controlSocket)).toBe(false)
      expect(await server.croft('serve', STAY)).toMatchObject({ exitCode: 1 })

      await ask('diagnostic.restart')
      await expect.poll(() => daemon.stderr.match(/Ctrl-C ends/g), patiently).toHaveLength(2)
      expect(await readFile(file, 'utf8')).toBe('damaged')
    }
    await ask('diagnostic.restart')
    await reach('running')
    expect(await events()).toBe(before)
  })
})

describe('with no edge', () => {
  beforeAll(() => server.shutdown())

  test('a failed start leaves nothing behind', async () => {
    await using _ = await damage(server.paths.state)
    expect(await launch(server).exited).toBe(1)
    expect(await server.leftovers()).toEqual([])
  })

  test('it serves HTTPS itself, where it was told to, until it is shut down', async () => {
    await using _ = await damage(server.paths.state)
    const daemon = launch(server, STAY, '--listen', '127.0.0.2', '--https-port', '9443')
    await reach('error', 'https://127.0.0.2:9443')
    expect(daemon.stderr).toMatch(/state\.db is damaged[^]*https:\/\/127\.0\.0\.2:9443\//)
    const listening = await server.namespace.run(['ss', '--no-header', '-ltn'])
    expect(listening.match(/[\d.]+:\d+/g)?.sort()).toEqual(['127.0.0.2:80', '127.0.0.2:9443'])
    const { stdout } = await server.curl('http://127.0.0.2/ca.crt')
    expect(stdout).toBe(await readFile(server.caFile, 'utf8'))

    expect(await server.croft('shutdown')).toMatchObject({ exitCode: 0 })
    expect(await daemon.exited).toBe(1)
    expect(await readFile(server.paths.state, 'utf8')).toBe('damaged')
    expect(await server.leftovers()).toEqual([])
  })

  test('a signal ends it even when a retry has begun', async () => {
    await using _ = await damage(server.paths.state)
    const daemon = launch(server, STAY)
    await reach('error')
    const hasFailed = () => readFileSync(server.paths.lock, 'utf8').endsWith('failed\n')
    await until('the failure to be recorded', hasFailed)
    // A request that never ends keeps the page from closing at once.
    const stalled = server.namespace.spawn([
      'curl',
      ...['--verbose', '--noproxy', '*', '--max-time', '60'],
      ...['--data', '{', '--header', 'Content-Length: 2', 'http://localhost/rpc/v1'],
    ])
    using _stalled = { [Symbol.dispose]: () => void stalled.kill() }
    await once(stalled.stderr, 'data')

    await ask('diagnostic.restart')
    await until('the retry', () => !hasFailed())
    server.daemon.kill('SIGTERM')
    expect(await daemon.exited).toBe(1)
  })

  test('without an authority it serves plain HTTP, and makes no new one', async () => {
    const { data, state } = server.paths
    await using undo = new AsyncDisposableStack()
    for (const path of [state, join(data, 'ca')]) {
      await rename(path, `${path}.aside`)
      undo.defer(() => rename(`${path}.aside`, path))
    }
    const daemon = launch(server, STAY)
    await reach('error', 'http://localhost')
    const { result } = await ask('diagnostic.error', 'http://localhost')
    expect(result.cause).toContain('state.db is missing')
    expect(daemon.stderr).not.toContain('https://')
    await server.shutdown()
    expect(await daemon.exited).toBe(1)
    expect([state, join(data, 'ca')].filter(existsSync)).toEqual([])
  })

  test('it does not stay without its ports', async () => {
    const listen = "require('net').createServer().listen(9443, () => console.log('up'))"
    const rival = server.namespace.spawn([process.execPath, '-e', listen])
    using _rival = { [Symbol.dispose]: () => void rival.kill() }
    await once(rival.stdout, 'data')
    expect(await launch(server, STAY, '--https-port', '9443').exited).toBe(1)
    await using _ = await damage(server.paths.state)
    expect(await launch(server, STAY, '--https-port', '9443').exited).toBe(1)
  })

  test('a server that runs without HAProxy says so to browsers, until that is put right', async () => {
    const old = join(server.directory, 'bin/haproxy')
    await writeFile(old, '#!/bin/sh\necho HAProxy version 1.8.0\n', { mode: 0o755 })
    const daemon = launch(server, STAY)
    await reach('error')
    await until('the banner', () => daemon.stdout.includes('is running'))
    expect((await ask('diagnostic.error')).result.cause).toContain('HAProxy 1.8 is too old')
    expect((await ask('diagnostic.restart')).error.data.details).toContain('too old')

    await rm(old)
    await ask('diagnostic.restart')
    await reach('running')
  })
})
