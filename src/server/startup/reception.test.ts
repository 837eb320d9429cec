import { once } from 'node:events'
import { request, type IncomingMessage } from 'node:http'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { expect, it, vi } from 'vitest'
import { scratchFolder } from '../../../test/support/scratch.ts'
import { pathsFor } from '../paths.ts'
import { openReception } from './reception.ts'
import { Startup } from './startup.ts'

it.each([
  ['a small call', '{"jsonrpc": "2.0", "id": 1, "method": "package.list"}'],
  ['a large call', JSON.stringify({ method: 'db.put.ui', params: 'x'.repeat(100_000) })],
  ['what is no call', 'nonsense'],
])('hands %s that came during the start to the server, whole', async (_, body) => {
  const run = await scratchFolder()
  const paths = { ...pathsFor(run), run: join(run, 'run'), apiSocket: join(run, 'run/api/a.sock') }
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
