import { realpath } from 'node:fs/promises'
import { CroftError, hasErrno } from '../../core/error.ts'
import { croftVersion } from '../../core/installation.ts'
import { pathsFor } from '../../server/paths.ts'
import { serve, type ServeOptions, type Server } from '../../server/server.ts'
import { Startup } from '../../server/startup/startup.ts'
import { invocation, linkCommand } from '../invocation.ts'
import { t } from './messages.ts'
import { note, print } from '../terminal/output.ts'
import { banner } from './banner.ts'
import { outliveConsole, watchSignals } from './console.ts'
import { recordProcess, reexecute } from './process.ts'

/** Serves until told to stop, and then ends or replaces this process. */
export async function runDaemon(
  options: ServeOptions,
  { stayOnFailure }: { stayOnFailure: boolean },
): Promise<never> {
  outliveConsole()
  const signals = watchSignals()
  const startup = new Startup()
  const server = await start(options, { startup, linger: !stayOnFailure }).catch(
    async (error: unknown) => {
      if (!stayOnFailure) throw error
      const { stayAfterFailure } = await import('./stay.ts')
      return stayAfterFailure(options, { startup, error }, signals)
    },
  )
  void signals.stop.then(() => {
    note(t('serve.stopping'))
    server.shutdown()
  })

  const { dataDir } = options
  // A full disk must not stop the server with which the owner is going to free it.
  await recordProcess(pathsFor(await realpath(dataDir))).catch(() => undefined)
  const advice = { croft: invocation({ dataDir }), link: linkCommand() }
  print(banner({ version: croftVersion(), ...server, ...advice }))

  const page =
    stayOnFailure && server.urls.length === 0
      ? await (await import('./stay.ts')).explainMissingEdge(options, startup, server)
      : null

  const ending = await server.stopped
  await page?.[Symbol.asyncDispose]()
  if (ending === 'shutdown') process.exit(0)
  if (!signals.received()) reexecute()
  // Asked to stop in mid-reload. The services run on, and only a server can stop them.
  await startAndStop(options)
  process.exit(0)
}

/** Stops what a daemon that was killed has left running. */
export function stopOrphans(dataDir: string): Promise<void> {
  return startAndStop({ dataDir, listen: '127.0.0.1', httpPort: null, httpsPort: null })
}

async function startAndStop(options: ServeOptions): Promise<void> {
  const server = await start(options, { startup: new Startup(), linger: false })
  server.shutdown()
  await server.stopped
}

async function start(
  options: ServeOptions,
  watching: Parameters<typeof serve>[1],
): Promise<Server> {
  try {
    return await serve(options, watching)
  } catch (error) {
    if (!hasErrno(error, 'EACCES', 'EPERM', 'EROFS')) throw error
    const cause = CroftError.from(error).message
    throw new CroftError('Filesystem', t('serve.no-access', { dataDir: options.dataDir, cause }))
  }
}
