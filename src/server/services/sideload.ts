import { addAbortListener, once } from 'node:events'
import type { WebSocket } from 'ws'
import { CroftError } from '../../core/error.ts'
import type { Manifest } from '../../package/manifest.ts'
import type { Call } from '../api/call.ts'
import type { Streams, UploadHandler } from '../api/streams.ts'
import { InstallProgress } from './install-progress.ts'
import { t } from './messages.ts'
import type { Services } from './services.ts'
import type { UpdateChoices } from './updates/choices.ts'

const FRAME_INTERVAL = 100

/** Opens the two streams of a sideload: one takes the file, the other tells how it is going. */
export function sideload(
  { services, streams }: { services: Services; streams: Streams },
  { detach, ...choices }: UpdateChoices & { detach: boolean },
  call: Call,
): { upload: string; progress: string } {
  services.requireSandboxes()
  const progress = new InstallProgress()
  let failure: CroftError | null = null
  const fail = (error: unknown): void => {
    failure = CroftError.from(error)
    progress.end()
  }

  const receive: UploadHandler = async (body, size, hangUp) => {
    const cancel = new AbortController()
    const begun = Promise.withResolvers<Manifest>()
    const options = { ...choices, size, signal: cancel.signal, progress, onBegun: begun.resolve }
    using _tie = addAbortListener(hangUp, () => cancel.abort(hangUp.reason))
    const ended = services.install(body, options)
    ended.then(() => progress.end(), fail)
    const { id, version } = await (detach ? Promise.race([begun.promise, ended]) : ended)
    return { id, version }
  }
  const onUnused = (): void => fail(new CroftError('Timeout', t('install.no-upload')))

  return {
    upload: streams.upload(call, receive, { onUnused }),
    progress: streams.socket(call, async (ws) => {
      await report(progress, ws)
      if (detach && failure) throw failure
      ws.close(1000)
    }),
  }
}

/** Sends the latest value ten times a second at most, and skips those that a slow client misses. */
async function report(progress: InstallProgress, ws: WebSocket): Promise<void> {
  const ended = Promise.withResolvers<undefined>()
  let sent = ''
  const send = (): void => {
    const frame = JSON.stringify(progress.value)
    if (frame !== sent && (ws.bufferedAmount === 0 || progress.ended)) ws.send((sent = frame))
    if (progress.ended) ended.resolve(undefined)
  }
  using _timer = setInterval(send, FRAME_INTERVAL)
  using _listener = progress.onChange(() => {
    if (progress.ended) send()
  })
  send()
  await Promise.race([ended.promise, once(ws, 'close')])
}
