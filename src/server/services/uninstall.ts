import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import { CroftError } from '../../core/error.ts'
import { step } from '../steps.ts'
import { halfMigratedBy } from './admission.ts'
import { removeUnusedFiles, removeUnusedSnapshots } from './leftovers.ts'
import type { Loader } from './loader.ts'
import { t } from './messages.ts'
import type { Parts } from './parts.ts'
import { deleteEntry, entryOf, installedEntryOf, manifestOf, recordOf } from './state.ts'
import { announceSetAside, dropRollback, dropSetAside, spareRestoredOver } from './updates/kept.ts'

export interface UninstallOptions {
  keepData: boolean
  /** Go on even if the package fails to stop or to clean up. */
  force: boolean
}

export async function uninstall(
  parts: Parts,
  loader: Loader,
  { keepData, force }: UninstallOptions,
): Promise<void> {
  const { store, reserve } = parts
  const { id } = loader
  const manifest = manifestOf(installedEntryOf(store.state, id))
  if (!keepData) await loader.volumes.requireMovable()
  // This may be how the owner is making room.
  reserve.releaseIfFull()
  await step('uninstall.begin', id, () =>
    store.update((state) => {
      entryOf(state, id).stateInfo = { state: 'removing', manifest }
      recordOf(state, id).intent = { kind: 'uninstall', keepData }
    }),
  )

  try {
    await step('uninstall.stop', id, () => loader.quiesce())
    const { runtime } = loader
    if (runtime) runtime.keepsDataVersion = keepData
    await step('uninstall.uninit', id, () => runtime?.uninit(null))
  } catch (error) {
    if (!force) {
      await step('uninstall.undo', id, () => keepInstalled(parts, loader))
      const { kind, message } = CroftError.from(error)
      throw new CroftError(kind, t('uninstall.refused', { id, cause: message }), { cause: error })
    }
  }
  await finishUninstall(parts, loader, { keepData })
}

async function keepInstalled({ store, reserve }: Parts, loader: Loader): Promise<void> {
  reserve.release()
  await store.update((state) => {
    const entry = entryOf(state, loader.id)
    entry.stateInfo = { state: 'installed', manifest: manifestOf(entry) }
    recordOf(state, loader.id).intent = null
  })
  await loader.unload()
}

/** The part that needs nothing of the package. It can be repeated after a crash at any point. */
export async function finishUninstall(
  parts: Parts,
  loader: Loader,
  { keepData }: { keepData: boolean },
): Promise<void> {
  const { store, paths, network, logs } = parts
  const { id } = loader
  const { s9pk, developerKey } = entryOf(store.state, id)
  // Space is freed before the state is written, which a full disk would refuse.
  await step('uninstall.kill', id, () => loader.kill())
  await step('uninstall.delete', id, async () => {
    if (keepData) await keepRestoredOver(parts, id)
    else {
      await loader.volumes.remove()
      await logs.remove(id)
      await dropSetAside(parts, (data) => data.id === id)
    }
    await dropRollback(parts, id)
    await removeUnusedSnapshots(parts, id)
    await rm(join(paths.packages, s9pk), { force: true })
  })
  await step('uninstall.disconnect', id, async () => {
    await loader.unload()
    await network.forget(id)
  })
  await step('uninstall.commit', id, () =>
    store.update((state) => {
      const version = halfMigratedBy(state, id)
      const kept = { developerKey, ...(version !== undefined && { halfMigratedBy: version }) }
      deleteEntry(state, id)
      if (keepData) state.private.services.keptData[id] = kept
    }),
  )
  await network.settled()
}

async function keepRestoredOver(parts: Parts, id: string): Promise<void> {
  const point = recordOf(parts.store.state, id).rollback
  if (!point) return
  await parts.store.update((state) => spareRestoredOver(state, id))
  announceSetAside(parts, point.snapshot)
  await removeUnusedFiles(parts, [point.entry.s9pk])
}
