import { realpath } from 'node:fs/promises'
import { setTimeout as delay } from 'node:timers/promises'
import type { ErrorKind } from '../../core/error-codes.ts'
import { CroftError } from '../../core/error.ts'
import { claimDataDirectory } from '../data-directory.ts'
import { edgeIsRunning } from '../network/edge/edge.ts'
import { checkProgram } from '../network/edge/program.ts'
import { pathsFor } from '../paths.ts'
import type { ServeOptions } from '../server.ts'
import { openReception } from './reception.ts'
import { standInForEdge, type StandIn } from './stand-in.ts'
import { Startup } from './startup.ts'

/** A second daemon, or an address or port that cannot be had. No page can help with those. */
const FOR_THE_CONSOLE: ErrorKind[] = [
  'Duplicate',
  'InvalidRequest',
  'LanPortConflict',
  'ParseNetAddress',
]

/** Anyone can ask for a retry, and must not keep the machine busy that way. */
const RETRY_PAUSE = 1000

/**
 * Serves the page for a start that has failed and been undone, or gives null if it cannot or should
 * not. It holds the data directory, but has none of its files open, so they can be replaced.
 */
export async function showFailure(
  { dataDir, ...addresses }: ServeOptions,
  { startup, error }: { startup: Startup; error: unknown },
  retry: () => void,
): Promise<StandIn | null> {
  if (FOR_THE_CONSOLE.includes(CroftError.from(error).kind)) return null
  startup.fail(error)
  startup.onRetry = () => void delay(RETRY_PAUSE).then(retry)
  await using stack = new AsyncDisposableStack()
  try {
    const { paths, lock } = await claimDataDirectory(dataDir)
    stack.use(lock)
    let urls: string[] = []
    if (edgeIsRunning(paths)) stack.use(await openReception(paths, startup))
    else urls = stack.use(await standInForEdge(paths, addresses, startup)).urls
    const showing = stack.move()
    return { urls, [Symbol.asyncDispose]: () => showing.disposeAsync() }
  } catch {
    // What the owner needs to hear of is the first failure.
    return null
  }
}

/**
 * Without HAProxy the server runs, but no browser reaches it. This tells them why, or gives null if
 * that is not the trouble. A retry is passed on only once it can succeed.
 */
export async function showMissingEdge(
  { dataDir, ...addresses }: ServeOptions,
  { adminPorts }: Startup,
  retry: () => void,
): Promise<StandIn | null> {
  const startup = new Startup()
  await checkProgram().catch((error: unknown) => startup.fail(error))
  if (startup.state !== 'error') return null

  let attempt: Promise<void> | null = null
  startup.adminPorts = adminPorts
  startup.onRetry = () =>
    (attempt ??= delay(RETRY_PAUSE)
      .then(checkProgram)
      .then(retry)
      .finally(() => (attempt = null)))
  const paths = pathsFor(await realpath(dataDir))
  return standInForEdge(paths, addresses, startup).catch(() => null)
}
