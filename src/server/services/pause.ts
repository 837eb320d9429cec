import { untilAborted } from '../../core/abort.ts'
import { newGuid } from '../../core/ids.ts'
import { step } from '../steps.ts'
import type { Loader } from './loader.ts'
import type { Parts } from './parts.ts'
import type { Runtime } from './runtime.ts'
import { entryOf, installedEntryOf, recordOf } from './state.ts'

/** Actions that the package runs under `eventId` go ahead. All others wait until the pause ends. */
export type PausedWork<T> = (paused: {
  runtime: Runtime
  eventId: string
  signal: AbortSignal
}) => Promise<T>

/**
 * Keeps a service stopped while `work` runs. What is desired of it is never touched, so however
 * this ends, a crash included, the service then returns to that.
 */
export async function pause<T>(
  parts: Parts,
  loader: Loader,
  signal: AbortSignal,
  work: PausedWork<T>,
): Promise<T> {
  const { id } = loader
  installedEntryOf(parts.store.state, id)
  const mark = (stopped: boolean): Promise<void> =>
    parts.store.update((state) => {
      entryOf(state, id).backingUp = true
      recordOf(state, id).intent = { kind: 'backup', stopped }
    })

  try {
    await step('backup.begin', id, () => mark(false))
    await untilAborted(loader.actions.drained(), signal)
    loader.runtime?.requireNoAction()
    const runtime = await step('backup.stop', id, () => stop(loader, signal))
    await step('backup.stopped', id, () => mark(true))
    const eventId = newGuid()
    return await loader.actions.run('owner', eventId, () => work({ runtime, eventId, signal }))
  } finally {
    // If this fails, the intent stays, and `Service` ends the pause as it would after a crash.
    await step('backup.resume', id, async () => {
      if (loader.loss) await loader.unload()
      await endPause(parts, id)
    }).catch((err: unknown) => parts.log.warn({ id, err }, 'could not end a pause'))
  }
}

export function endPause({ store }: Parts, id: string): Promise<void> {
  return store.update((state) => {
    entryOf(state, id).backingUp = false
    recordOf(state, id).intent = null
  })
}

/** Gives the stopped service's runtime, which is a new one if there was none that is fit. */
async function stop(loader: Loader, signal: AbortSignal): Promise<Runtime> {
  await loader.quiesce()
  if (loader.runtime?.sandbox.relaysCopies) return loader.runtime
  await loader.retire()
  await loader.loadInstalled(signal)
  const { runtime, loss } = loader
  if (!runtime) throw loss ?? new Error('The package was not loaded.')
  return runtime
}
