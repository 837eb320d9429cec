import { realpath } from 'node:fs/promises'
import { CroftError } from '../../core/error.ts'
import { pathsFor } from '../../server/paths.ts'
import type { ServeOptions, Server } from '../../server/server.ts'
import { showFailure, showMissingEdge } from '../../server/startup/show-failure.ts'
import type { Startup } from '../../server/startup/startup.ts'
import { note } from '../terminal/output.ts'
import { t } from './messages.ts'
import { recordProcess, reexecute } from './process.ts'

/** Shows a failed start until a signal, or a retry. Throws its error if there is nowhere to show it. */
export async function stayAfterFailure(
  options: ServeOptions,
  failure: { startup: Startup; error: unknown },
  signals: { stop: Promise<void>; received: () => boolean },
): Promise<never> {
  const retry = Promise.withResolvers<undefined>()
  const page = await showFailure(options, failure, () => retry.resolve(undefined))
  if (!page) throw failure.error
  const paths = pathsFor(await realpath(options.dataDir))
  await recordProcess(paths, { failed: true }).catch(() => undefined)
  note(`croft: ${CroftError.from(failure.error).message}\n`)
  note(page.urls.length > 0 ? whereShown(page.urls) : t('serve.staying-behind-edge'))
  note(t('serve.staying-stop'))

  await Promise.race([signals.stop, retry.promise])
  await recordProcess(paths).catch(() => undefined)
  await page[Symbol.asyncDispose]()
  // Closing the page takes a while, and a signal in that time counts too.
  if (!signals.received()) reexecute()
  process.exit(1)
}

/** For a server that runs, but that no browser can reach. */
export async function explainMissingEdge(
  options: ServeOptions,
  startup: Startup,
  server: Server,
): Promise<AsyncDisposable | null> {
  const page = await showMissingEdge(options, startup, () => server.reload())
  if (page) note(`\n${whereShown(page.urls)}`)
  return page
}

function whereShown(urls: readonly string[]): string {
  return [t('serve.staying'), ...urls.map((url) => `  ${url}`)].join('\n')
}
