import { on } from 'node:events'
import { rmdir } from 'node:fs/promises'
import type { IncomingMessage, ServerResponse } from 'node:http'
import { dirname } from 'node:path'
import { z } from 'zod'
import { untilAborted } from '../../core/abort.ts'
import { declaredSize } from '../api/body.ts'
import { Door, requestHandler, type Handlers } from '../api/door.ts'
import { turnAway } from '../api/sockets.ts'
import { edgeIsRunning } from '../network/edge/edge.ts'
import type { Paths } from '../paths.ts'
import { STARTUP_TABLE, startupApp, unavailable } from './app.ts'
import type { Startup } from './startup.ts'

/** As long as the edge holds a request for which there is no daemon, so a reload fails no call. */
const PATIENCE = 3000
/** Bytes. The calls that tell of the start are far smaller. */
const MAX_PEEK = 1024

const Named = z.object({ method: z.string() })

/** Opens the socket behind the edge for a server that does not run yet, or could not start. */
export async function openReception(
  paths: Paths,
  startup: Startup,
): Promise<{ door: Door } & AsyncDisposable> {
  const answer = requestHandler(startupApp(startup))
  const handlers: Handlers = {
    request: (request, response) => void receive(request, response).catch(() => response.destroy()),
    upgrade: (_, socket) => {
      socket.on('error', () => socket.destroy())
      turnAway(socket, '503 Service Unavailable', unavailable(startup))
    },
    // There is no log yet, and the page asks again.
    error: () => undefined,
  }
  const opening = Door.forEdge(paths, handlers)
  const door = await opening

  async function receive(request: IncomingMessage, response: ServerResponse): Promise<void> {
    await holdIfEarly(request, startup)
    // Not `door`: the socket takes requests a moment before that is there.
    const { handlers: present } = await opening
    if (present === handlers) answer(request, response)
    else present.request(request, response)
  }

  async function close(): Promise<void> {
    await door.close()
    // A running edge is confined to the socket's folder, and would not find a new one.
    if (startup.state === 'running' || edgeIsRunning(paths)) return
    for (const folder of [dirname(paths.apiSocket), paths.run]) {
      await rmdir(folder).catch(() => undefined)
    }
  }
  return { door, [Symbol.asyncDispose]: close }
}

/** Keeps a request that only the running server can answer waiting for it, for a while. */
async function holdIfEarly(request: IncomingMessage, startup: Startup): Promise<void> {
  const isForPage = request.method !== 'POST' && request.url !== '/ca.crt'
  if (isForPage || startup.state !== 'initializing') return
  const deadline = AbortSignal.timeout(PATIENCE)
  const name = await peekMethod(request, deadline).catch(() => null)
  if (name !== null && STARTUP_TABLE.has(name)) return
  await untilAborted(startup.ended, deadline).catch(() => undefined)
}

/** The method that a small request calls. Its body is left to be read again. */
async function peekMethod(request: IncomingMessage, signal: AbortSignal): Promise<string | null> {
  const size = declaredSize(request)
  if (!size || size > MAX_PEEK) return null
  // One listener throughout. Each new one would be told at once of the part that is there already.
  const arrivals = on(request, 'readable', { signal })
  try {
    let body: Buffer | null
    while (!(body = request.read(size) as Buffer | null)) await arrivals.next()
    request.unshift(body)
    return Named.parse(JSON.parse(body.toString())).method
  } finally {
    await arrivals.return?.()
  }
}
