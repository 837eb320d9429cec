import type { LogEntry, Params, Result } from '#src/client/index'
import { pause, type Handlers, type World } from './world.ts'

/** A line every so many milliseconds, since long enough ago for there to be 100,000. */
const PACE = 1500
const BEGAN = Date.now() - 100_000 * PACE

const SERVICE_LINES = [
  '\x1b[32mINFO\x1b[0m  Scanning folder "Documents" for changes',
  '\x1b[32mINFO\x1b[0m  Connected to device \x1b[1mlaptop\x1b[0m at 192.168.1.31:22000 (TLS 1.3)',
  '192.168.1.31 "GET /rest/system/status HTTP/1.1" 200 1482 "Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0"',
  '\x1b[36mDEBUG\x1b[0m Pulled 14 blocks of Photos/2026/harbour.jpg',
  '\x1b[32mINFO\x1b[0m  Folder "Photos" is up to date',
  '\x1b[33mWARN\x1b[0m  Device \x1b[1mphone\x1b[0m has not answered for 60 s',
  '\x1b[31mERROR\x1b[0m Connection to 192.168.1.44:22000 closed: read timeout',
]

const SERVER_LINES = [
  'INFO serving',
  'INFO signed in {"address":"192.168.1.31"}',
  'INFO the edge has a new configuration {"frontends":7}',
  'WARN a service failed {"id":"transmission","step":"start"}',
]

/** A cursor is the number of a line. */
function pageOf(texts: string[], query: Params<'server.logs'>): Result<'server.logs'> {
  const { cursor, before } = query
  const limit = query.limit ?? 100
  const written = texts.length === 0 ? 0 : Math.floor((Date.now() - BEGAN) / PACE)
  const at = cursor == null ? written : Number(cursor)
  const isForward = cursor != null && !before
  const [start, end] = isForward
    ? [at, Math.min(at + limit, written)]
    : [Math.max(at - limit, 0), at]
  const entries = Array.from({ length: end - start }, (_, index): LogEntry => {
    const number = start + index
    const choice = Math.floor(Math.abs(Math.sin(number * number)) ** 3 * texts.length)
    return {
      timestamp: new Date(BEGAN + number * PACE).toISOString(),
      message: texts[choice] ?? '',
    }
  })
  return { entries, startCursor: String(start), endCursor: String(end) }
}

function follow(
  world: World,
  texts: string[],
  { cursor, limit }: Params<'server.logs.follow'>,
): Result<'server.logs.follow'> {
  const startCursor = cursor ?? pageOf(texts, { limit }).startCursor ?? '0'
  const guid = world.socket(async ({ send, closed }) => {
    let next: string | null = startCursor
    while (!closed.aborted) {
      const page = pageOf(texts, { cursor: next, limit: 1000 })
      if (page.entries.length > 0) send(JSON.stringify(page))
      next = page.endCursor
      await pause(PACE)
    }
  })
  return { startCursor, guid }
}

function linesOf({ state }: World, id: string): string[] {
  return state.packageData[id]?.statusInfo.started ? SERVICE_LINES : []
}

export const logHandlers: Handlers = {
  'package.logs': (world, query) => pageOf(linesOf(world, query.id), query),
  'package.logs.follow': (world, from) => follow(world, linesOf(world, from.id), from),
  'server.logs': (_world, query) => pageOf(SERVER_LINES, query),
  'server.logs.follow': (world, from) => follow(world, SERVER_LINES, from),
}
