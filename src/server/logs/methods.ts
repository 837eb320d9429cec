import { z } from 'zod'
import { CroftError } from '../../core/error.ts'
import { Guid, PackageId } from '../../core/ids.ts'
import { own } from '../../core/own.ts'
import type { Call } from '../api/call.ts'
import { Flag } from '../api/flag.ts'
import { method } from '../api/method.ts'
import type { Features } from '../features.ts'
import { Cursor, cursorOf } from './cursor.ts'
import { t } from './messages.ts'
import { MAX_PAGE_LINES, Page, readPage, startOfLast } from './page.ts'

const DEFAULT_LINES = 100
const NO_STREAMS = 'A tool cannot hold a stream open; it can page with a cursor.'

const From = z.object({
  limit: z
    .int()
    .min(0)
    .max(MAX_PAGE_LINES)
    .nullish()
    .transform((limit) => limit ?? DEFAULT_LINES),
  cursor: Cursor.nullish(),
})

const Query = From.extend({ before: z.boolean().nullish() })

const Follow = From.extend({ batch: Flag })

const Following = z.object({ startCursor: z.string(), guid: Guid })

export const logMethods = [
  method('package.logs', {
    description: 'Read a service’s log: its last lines, or those after or `before` a cursor.',
    scope: 'read',
    mcp: true,
    input: z.object({ id: PackageId, ...Query.shape }),
    output: Page,
    run: (features, { id, ...query }) => readPage(packageLog(features, id), query),
  }),

  method('package.logs.follow', {
    description:
      'Stream a service’s log, starting with its last lines or at a cursor. With `batch`, each frame is a page.',
    scope: 'read',
    mcp: NO_STREAMS,
    input: z.object({ id: PackageId, ...Follow.shape }),
    output: Following,
    run: (features, { id, ...from }, call) =>
      startFollowing(features, packageLog(features, id), from, call),
  }),

  method('server.logs', {
    description: 'Read the server’s log: its last lines, or those after or `before` a cursor.',
    scope: 'read',
    mcp: true,
    input: Query,
    output: Page,
    run: ({ logs }, query) => readPage(logs.serverDirectory, query),
  }),

  method('server.logs.follow', {
    description:
      'Stream the server’s log, starting with its last lines or at a cursor. With `batch`, each frame is a page.',
    scope: 'read',
    mcp: NO_STREAMS,
    input: Follow,
    output: Following,
    run: (features, from, call) =>
      startFollowing(features, features.logs.serverDirectory, from, call),
  }),
] as const

function packageLog({ store, logs }: Features, id: string): string {
  if (!own(store.state.public.packageData, id)) {
    throw new CroftError('NotFound', t('logs.not-installed', { id }))
  }
  return logs.directoryFor(id)
}

/** The start is fixed now, so nothing is missed that is logged before the socket opens. */
async function startFollowing(
  { logs, streams }: Features,
  directory: string,
  { cursor, limit, batch }: z.output<typeof Follow>,
  call: Call,
): Promise<z.output<typeof Following>> {
  const start = cursor ?? (await startOfLast(directory, limit))
  const guid = streams.socket(call, (ws) =>
    logs.stream(directory, { from: start, batched: batch }, ws),
  )
  return { startCursor: cursorOf(start), guid }
}
