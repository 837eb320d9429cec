import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import { CroftError } from '../../../core/error.ts'
import { own } from '../../../core/own.ts'
import { step } from '../../steps.ts'
import { removeUnusedFiles } from '../leftovers.ts'
import type { Loader } from '../loader.ts'
import type { Parts } from '../parts.ts'
import { installIntentOf, recordOf, type InstallIntent } from '../state.ts'
import { removeTree } from '../trees.ts'
import { describeFailure, describeUnfinished } from './failure.ts'
import { recordReturn, recordStay } from './records.ts'

/**
 * Ends a replacement that has failed, from wherever it got to, and tells the owner why. It can be
 * repeated after a crash or a failure at any point. Resolves to the error for the caller.
 */
export async function undo(parts: Parts, loader: Loader, cause: CroftError): Promise<CroftError> {
  const intent = installIntentOf(parts.store.state, loader.id)
  const failure = await describeFailure(parts, loader.id, cause)
  loader.undoing = cause
  try {
    if (intent.volumes === 'unprotected') await stayWithIncoming(parts, loader, intent)
    else await returnToPrevious(parts, loader, intent)
  } catch (error) {
    throw describeUnfinished(loader.id, cause, CroftError.from(error))
  }
  loader.undoing = null
  parts.notifications.notify(failure.notification)
  return failure.error
}

/** The data comes back first: old code never sees migrated data. */
async function returnToPrevious(
  parts: Parts,
  loader: Loader,
  intent: InstallIntent,
): Promise<void> {
  const { store, network, logs, reserve } = parts
  const { id } = loader
  const { operation, previous } = intent
  const touched = intent.volumes !== 'untouched'

  // Before any write to the state: what the failed version wrote may have filled the disk.
  if (touched) await step(`${operation}.undo-stop`, id, () => loader.kill())
  reserve.release()
  await step(`${operation}.undo-data`, id, () => restoreVolumes(parts, loader, intent))
  await step(`${operation}.undo-files`, id, () => removeRejected(parts, loader, intent))
  await step(`${operation}.undo-entry`, id, async () => {
    if (touched) await loader.unload()
    if (!previous) {
      await network.forget(id)
      if (!own(store.state.private.services.keptData, id)) await logs.remove(id)
    }
    await store.update((state) => recordReturn(state, id))
  })
}

async function restoreVolumes(
  { store }: Parts,
  { id, volumes }: Loader,
  intent: InstallIntent,
): Promise<void> {
  if (intent.volumes === 'created') await volumes.remove()
  if (intent.volumes !== 'snapshotted') return
  const point = intent.operation === 'rollback' ? recordOf(store.state, id).rollback : null
  await volumes.returnTo(intent.snapshot, point?.snapshot)
}

/** The data is back. What cannot be deleted now is at the next start, or before the next snapshot. */
async function removeRejected(
  { paths, log }: Parts,
  { id, volumes }: Loader,
  { operation, snapshot, next }: InstallIntent,
): Promise<void> {
  try {
    await volumes.removeDiscarded()
    // It is still there only if the copy was cut short.
    await removeTree(join(paths.snapshots, snapshot))
    if (operation !== 'rollback') await rm(join(paths.packages, next.s9pk), { force: true })
  } catch (err) {
    log.warn({ id, err }, 'could not remove what a failed change has left')
  }
}

/** Without a snapshot there is no data that the previous version could safely be given. */
async function stayWithIncoming(
  parts: Parts,
  loader: Loader,
  intent: InstallIntent,
): Promise<void> {
  const { store, reserve, log } = parts
  const { id } = loader
  reserve.release()
  // This is the only copy of the data, so daemons get their time to stop.
  await step(`${intent.operation}.undo-stop`, id, () => loader.retire())
  await step(`${intent.operation}.undo-entry`, id, () =>
    store.update((state) => recordStay(state, id)),
  )
  await removeUnusedFiles(parts, [intent.previous?.s9pk]).catch((err: unknown) => {
    log.warn({ id, err }, 'could not remove an earlier version')
  })
}
