import { once } from 'node:events'
import { readdirSync, readlinkSync } from 'node:fs'
import { writeFile } from 'node:fs/promises'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { afterEach, beforeEach, expect, test } from 'vitest'
import type { WebSocket } from 'ws'
import { run } from '../../../src/core/run.ts'
import { Namespace } from '../../support/namespace.ts'
import { until } from '../../support/process.ts'
import { domain, EdgeHost, service } from '../../edge/host.ts'
import { echo, openWebSocket, underLoad, webService } from '../../edge/peers.ts'

const MAIN = service(8000, 9000)
const OTHER = service(8001, 9000)

let host: EdgeHost

beforeEach(async () => {
  host = await EdgeHost.start()
  await host.serve(webService(), 9000)
  await host.apply(MAIN)
})

afterEach(() => host?.[Symbol.asyncDispose]())

const statusOf = async (port: number) => (await host.curl(`https://127.0.0.1:${port}/`)).status
const pids = () => host.haproxy().map(({ pid }) => pid)

/** From now on the real HAProxy is given one line too many. Returns the way back. */
async function spoilConfigs() {
  const program = (await run(['sh', '-c', 'command -v haproxy'])).trim()
  const [real, wrapper, extra] = ['haproxy', 'wrapper', 'extra.cfg'].map((name) =>
    join(host.directory, name),
  )
  await run(['cp', program, real])
  await writeFile(extra, 'global\n  no-such-keyword\n')
  const script = `#!/bin/bash\nexec -a haproxy ${real} "$@" -f ${extra}\n`
  await writeFile(wrapper, script, { mode: 0o755 })
  await host.namespace.run(['mount', '--bind', wrapper, program])
  return () => writeFile(extra, 'global\n')
}

test('the worker has no privileges, and sees only the folder of the API socket', () => {
  const [, worker] = host.haproxy()
  expect(worker.status).toMatch(/^Uid:(\s+65529){4}$/m)
  expect(worker.status).toMatch(/^Gid:(\s+65529){4}$/m)
  expect(worker.status).toMatch(/^Groups:\s*$/m)
  expect(worker.status).toMatch(/^CapEff:\s+0+$/m)
  expect(readlinkSync(`/proc/${worker.pid}/root`)).toBe(join(host.directory, 'run/api'))
})

test('100 reconfigurations under load fail no request and drop no WebSocket', async () => {
  const ui = service(443, 9000)
  const notes = { ...domain('notes.example.com', 9000), addresses: ['127.0.0.1'] }
  const planFor = (round: number) => [
    { ...MAIN, tls: { names: [...MAIN.tls.names, `round${round}.local`] } },
    // Port 8000 goes from being served directly to being shared, and back.
    ...(round % 2 ? [{ ...domain('guest.example.com', 9000), port: 8000 }] : []),
    ...[ui, notes, domain(`round${round}.example.com`, 9000), service(8100 + round, 9000)],
  ]
  await host.apply(...planFor(0))
  const sockets: WebSocket[] = []
  const reconfigure = async () => {
    for (let round = 1; round <= 100; round++) {
      if (round % 11 === 1) {
        sockets.push(await openWebSocket(host, 8000), await openWebSocket(host, 443, notes.id))
      }
      expect(await host.apply(...planFor(round))).toEqual([])
    }
  }
  let onSharedPort!: Awaited<ReturnType<typeof underLoad>>
  const onOwnPort = await underLoad(host, 8000, async () => {
    onSharedPort = await underLoad(host, 443, reconfigure, notes.id)
  })

  for (const { answered, failures } of [onOwnPort, onSharedPort]) {
    expect(failures).toEqual([])
    expect(answered).toBeGreaterThan(100)
  }
  for (const socket of sockets) expect(await echo(socket, 'still here')).toBe('still here')
  expect([await statusOf(8199), await statusOf(8200)]).toEqual([0, 200])
  for (const socket of sockets) socket.terminate()
  await until('old workers to end', () => pids().length === 2)
  expect(readdirSync(join(host.directory, 'run/api'))).toHaveLength(planFor(100).length)
})

test('a killed daemon fails no request, and the next one takes over without a reload', async () => {
  const before = pids()
  const { answered, failures } = await underLoad(host, 8000, async () => {
    await host.killDaemon()
    await host.startDaemon()
    expect(await host.daemon.call('ports')).toEqual([8000])
    expect(await host.apply(MAIN)).toEqual([])
    expect(pids()).toEqual(before)
    await host.apply(MAIN, OTHER)
  })
  expect(failures).toEqual([])
  expect(answered).toBeGreaterThan(0)
  expect(await statusOf(8001)).toBe(200)
})

test('a config that HAProxy rejects leaves the old one serving', async () => {
  const mend = await spoilConfigs()
  const { failures } = await underLoad(host, 8000, () =>
    expect(host.apply(MAIN, OTHER)).rejects.toThrow(/no-such-keyword/),
  )
  expect(failures).toEqual([])
  expect(await host.daemon.call('ports')).toEqual([8000])
  await mend()
  await host.apply(MAIN, OTHER)
  expect(await statusOf(8001)).toBe(200)
})

test('a port whose gate could not be loaded is closed rather than left open', async () => {
  await host.apply(MAIN, OTHER)
  await spoilConfigs()
  const gated = service(8000, 9000, { gate: { type: 'bearer', tokens: ['a'], realm: null } })
  await expect(host.apply(gated, OTHER)).rejects.toThrow()
  expect([await statusOf(8000), await statusOf(8001)]).toEqual([503, 200])
  await host.apply(MAIN, OTHER)
  expect(await statusOf(8000)).toBe(200)
})

test('what is switched off stops being served even if HAProxy rejects the config', async () => {
  const [kept, dropped] = [domain('kept.example.com', 9000), domain('dropped.example.com', 9000)]
  const named = { ...MAIN, tls: { names: [...MAIN.tls.names, 'box.local'] } }
  const statusAt = async (name: string, port: number) =>
    (await host.curl('--resolve', `${name}:${port}:127.0.0.1`, `https://${name}:${port}/`)).status
  const statuses = async () => [
    ...[await statusOf(8000), await statusAt(kept.id, 443)],
    ...[await statusOf(8001), await statusAt(dropped.id, 443), await statusAt('box.local', 8000)],
  ]
  await host.apply(named, OTHER, kept, dropped)
  expect(await statuses()).toEqual([200, 200, 200, 200, 200])
  const closed = once(await openWebSocket(host, 443, dropped.id), 'close')

  const mend = await spoilConfigs()
  await expect(host.apply(MAIN, kept)).rejects.toThrow(/no-such-keyword/)
  await closed
  expect(await statuses()).toEqual([200, 200, 503, 0, 503])

  await mend()
  process.kill(pids().at(-1)!, 'SIGKILL')
  await until('the restart', async () => (await statusOf(8001)) === 0 && (await statusOf(8000)) > 0)
  expect(await statuses()).toEqual([200, 200, 0, 0, 0])
})

test('what cannot be served is refused by itself, and served once it can be', async () => {
  const squatter = createServer()
  await host.serve(squatter, 8001, '0.0.0.0')
  const plan = [
    MAIN,
    { ...OTHER, addresses: ['127.0.0.1', '192.168.77.1', '::1'] },
    service(8002, 9000, { tls: { validation: { certificate: 'not PEM' } } }),
    service(8003, 9000, { alpn: { specified: ['h2\n  bind :1'] } }),
    { ...MAIN, id: 'same port' },
    { ...service(8004, 9000), addresses: ['fe80::1%absent'] },
  ]
  const refusal = (id: string, text: string) => ({ id, message: expect.stringContaining(text) })
  expect(await host.apply(...plan)).toEqual([
    refusal('service:8001', '127.0.0.1 is already in use'),
    refusal('service:8001', '192.168.77.1 is already in use'),
    refusal('service:8002', 'not valid PEM'),
    refusal('service:8003', 'not valid in its settings'),
    refusal('same port', 'already in use'),
    refusal('service:8004', 'Cannot listen'),
  ])
  expect((await host.curl('https://[::1]:8001/')).status).toBe(200)

  await once(squatter.close(), 'close')
  expect(await host.apply(...plan)).toHaveLength(4)
  expect(await statusOf(8001)).toBe(200)
})

test('a port moves between one address and all of them', async () => {
  expect(await host.apply({ ...MAIN, addresses: ['0.0.0.0'] })).toEqual([])
  expect((await host.curl('--insecure', 'https://127.0.0.2:8000/')).status).toBe(200)
  expect(await host.apply(MAIN)).toEqual([])
  expect((await host.curl('--insecure', 'https://127.0.0.2:8000/')).status).toBe(0)
  expect(await statusOf(8000)).toBe(200)
})

test('serves a link-local address', async () => {
  await using peer = await Namespace.create()
  await host.namespace.link(peer, { address: 'fe80::1/64', peerAddress: 'fe80::2/64' })
  const listener = { ...OTHER, addresses: ['fe80::1%eth0'], tls: null }
  expect(await host.apply(listener)).toEqual([])
  expect(await host.apply(listener, MAIN)).toEqual([])
  const body = await peer.run(['curl', '-s', '--noproxy', '*', 'http://[fe80::1%25eth0]:8001/'])
  expect(JSON.parse(body).headers['x-forwarded-for']).toMatch(/^fe80::/)
})

test('HAProxy comes back when its master or its worker is killed', async () => {
  for (const victim of [0, 1]) {
    const before = pids()
    process.kill(before[victim], 'SIGKILL')
    await until('a new HAProxy', () => pids().filter((pid) => !before.includes(pid)).length === 2)
    await until('it to answer', async () => (await statusOf(8000)) === 200)
    expect(pids()).toHaveLength(2)
  }
})

test('certificates are renewed with no new plan', async () => {
  async function expiry() {
    const socket = await host.connectTls(8000, { rejectUnauthorized: false })
    const { validToDate } = socket.getPeerX509Certificate()!
    socket.destroy()
    return validToDate.getTime()
  }
  const first = await expiry()
  await host.daemon.call('advanceClock', first - Date.now() - 30 * 24 * 60 * 60 * 1000)
  await until('a later expiry', async () => (await expiry()) > first)
})

test('detaching leaves HAProxy serving, and stopping leaves nothing', async () => {
  const closed = once(await openWebSocket(host, 8000), 'close')
  await host.apply(MAIN, OTHER)
  await host.daemon.call('detach')
  await host.killDaemon()
  expect(await statusOf(8001)).toBe(200)

  await host.startDaemon()
  await host.daemon.call('stop')
  expect(pids()).toEqual([])
  expect(readdirSync(join(host.directory, 'run'))).toEqual([])
  await closed
})

test('an empty plan needs no process', async () => {
  await host.apply()
  expect(pids()).toEqual([])
  await host.apply(MAIN)
  expect(await statusOf(8000)).toBe(200)
})

test('an ordinary user is served on high ports, from a long and awkward path', async () => {
  await using own = await EdgeHost.start({ user: 65534 })
  await own.serve(webService(), 9000)
  await own.apply(OTHER)
  expect(await own.apply(MAIN, service(443, 9000))).toEqual([
    { id: 'service:443', message: expect.stringContaining('Only root') },
  ])
  expect((await own.curl('https://localhost:8000/')).status).toBe(200)
  await own.daemon.call('stop')
  expect(own.haproxy()).toEqual([])
})

test('connections end with their listener, and no others do', async () => {
  await host.apply(MAIN, service(8001, 9000, { forwardedHeaders: false }))
  const [kept, dropped] = [await openWebSocket(host, 8000), await openWebSocket(host, 8001)]
  await Promise.all([once(dropped, 'close'), host.apply(MAIN)])
  expect(await echo(kept, 'still here')).toBe('still here')
})

test('a restart that fails is tried again', async () => {
  const mend = await spoilConfigs()
  process.kill(pids()[1], 'SIGKILL')
  await until('HAProxy to end', () => pids().length === 0)
  await expect(host.apply(MAIN, OTHER)).rejects.toThrow(/no-such-keyword/)
  await mend()
  await until('the last good plan to be served', async () => (await statusOf(8000)) === 200)
})
