import { createReadStream } from 'node:fs'
import type { Client } from '../client/client.ts'
import type { Result } from '../client/types.ts'
import { CroftError } from '../core/error.ts'
import type { FullProgress } from '../package/abi/progress.ts'
import type { Choices } from './install/choices.ts'
import { t } from './install/messages.ts'
import { t as common } from './messages.ts'
import { onSignals } from './signals.ts'
import { describeProgress } from './terminal/progress.ts'
import { StatusLine } from './terminal/status-line.ts'

interface Upload extends Choices {
  id: string
  file: string
  size: number
}

/** Returns when the install has ended. Ctrl-C cancels it, and waits until it is undone. */
export async function sideload(
  client: Client,
  { id, file, size, ...choices }: Upload,
): Promise<void> {
  const guids = await begin(client, choices)
  using stack = new DisposableStack()
  const status = stack.use(new StatusLine(t('install.working', { id })))
  const watching = stack.adopt(new AbortController(), (controller) => controller.abort())
  const body = stack.adopt(createReadStream(file), (stream) => stream.destroy())
  const hangUp = new AbortController()

  using _signals = onSignals(['SIGINT'], (_, count) => {
    watching.abort()
    status.show(t('install.cancelling'))
    const abort = (): void => hangUp.abort(new CroftError('Cancelled', common('cli.cancelled')))
    // While the file is on its way there is nothing to undo, and no install to cancel.
    if (count > 1 || !body.readableEnded) abort()
    else client.call('package.cancel-install', { id }).catch(abort)
  })

  const showProgress = async (): Promise<void> => {
    const { signal } = watching
    for await (const progress of client.follow<FullProgress>(guids.progress, { signal })) {
      status.show(`${t('install.working', { id })}: ${describeProgress(progress)}`)
    }
  }
  // The upload's answer tells how it went, with or without progress.
  showProgress().catch(() => undefined)
  await client.upload(guids.upload, body, { size, signal: hangUp.signal })
}

/** An older server refuses `healthTimeout`. It never waits for health, which is what 0 asks for. */
function begin(client: Client, choices: Choices): Promise<Result<'package.sideload'>> {
  const { healthTimeout, ...others } = choices
  return client.call('package.sideload', choices).catch((error: unknown) => {
    const isRefused = error instanceof CroftError && error.kind === 'InvalidRequest'
    if (isRefused && healthTimeout === 0) return client.call('package.sideload', others)
    throw error
  })
}
