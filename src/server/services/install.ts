import { rm } from 'node:fs/promises'
import { basename, join } from 'node:path'
import { CroftError } from '../../core/error.ts'
import { own } from '../../core/own.ts'
import { updateTarget } from '../../package/abi/update-target.ts'
import type { Manifest } from '../../package/manifest.ts'
import type { PackageFile } from '../../package/package-file.ts'
import { admit, freeSlot } from './admission.ts'
import type { InstallProgress } from './install-progress.ts'
import type { Loader } from './loader.ts'
import type { Offer } from './offer.ts'
import type { Parts } from './parts.ts'
import { rollBack } from './roll-back.ts'
import { entryOf, findEntry, manifestOf, newEntry, recordOf } from './state.ts'
import type { InstallIntent, PackageEntry } from './state.ts'

export interface InstallOptions {
  trustNewKey: boolean
  progress: InstallProgress
  signal: AbortSignal
  /** Called once the state shows the install. From then on a failure also ends in a notification. */
  onBegun?: (manifest: Manifest) => void
}

/**
 * Installs a package, in place of another version if there is one. How to undo each step is in
 * the store before the step is taken, so a failure and a crash both end in `rollBack`.
 */
export async function install(
  parts: Parts,
  loader: Loader,
  offer: Offer,
  options: InstallOptions & { destination: string },
): Promise<void> {
  const { progress, signal, destination } = options
  await loader.volumes.requireMovable()
  signal.throwIfAborted()
  admit(parts.store.state, offer, options)
  const previous = findEntry(parts.store.state, loader.id) ?? null

  try {
    await begin(parts, offer, { previous, s9pk: basename(destination), progress })
    options.onBegun?.(offer.manifest)
    using _published = publish(parts, loader.id, progress)

    // The old version runs on meanwhile.
    const file = await offer.deliver(destination, signal)
    if (file.manifest !== offer.manifest) await adoptManifest(parts, file)

    progress.set('prepare', false)
    await loader.actions.drained()
    // A copy of data that is being written is nothing to return to.
    loader.runtime?.requireNoAction()
    await loader.quiesce()
    await secureVolumes(parts, loader, signal)
    if (previous) await handOver(loader, previous, file, signal)
    progress.set('prepare', true)

    progress.set('init', false)
    const kind = previous || (await loader.volumes.dataVersion()) !== null ? 'update' : 'install'
    await loader.load(file, kind, { signal, onProgress: (value) => progress.set('init', value) })
    await parts.network.settled()
    // Once the snapshot is gone, a power cut must not take half of the migration with it.
    await loader.volumes.sync()
    signal.throwIfAborted()
    await commit(parts, file, offer.icon)
  } catch (error) {
    throw await rollBack(parts, loader, CroftError.from(error))
  }

  progress.set('init', true)
  await tidy(parts, loader, previous)
}

function begin(
  { store }: Parts,
  { manifest, developerKey, icon }: Offer,
  facts: { previous: PackageEntry | null; s9pk: string; progress: InstallProgress },
): Promise<void> {
  const { previous, s9pk, progress } = facts
  const { id } = manifest
  const installingInfo = { newManifest: manifest, progress: progress.value }
  const intent: InstallIntent = { kind: 'install', previous, volumes: 'untouched' }
  return store.update((state) => {
    if (previous) {
      const old = manifestOf(previous)
      entryOf(state, id).stateInfo = { state: 'updating', manifest: old, s9pk, installingInfo }
      recordOf(state, id).intent = intent
    } else {
      const stateInfo = { state: 'installing', installingInfo } as const
      state.public.packageData[id] = newEntry({ stateInfo, s9pk, developerKey, icon })
      state.private.services.packages[id] = { slot: freeSlot(state), intent }
    }
  })
}

/** Packing fills in parts of a manifest, and the package must see its own as it is in the file. */
function adoptManifest({ store }: Parts, { manifest }: PackageFile): Promise<void> {
  return store.update((state) => {
    const { stateInfo } = entryOf(state, manifest.id)
    if ('installingInfo' in stateInfo) stateInfo.installingInfo.newManifest = manifest
  })
}

function publish({ store, log }: Parts, id: string, progress: InstallProgress): Disposable {
  return progress.onChange(() => {
    store
      .update((state) => {
        const { stateInfo } = entryOf(state, id)
        if ('installingInfo' in stateInfo) stateInfo.installingInfo.progress = progress.value
      })
      .catch((err: unknown) => log.debug({ id, err }, 'could not record progress'))
  })
}

async function secureVolumes({ store }: Parts, loader: Loader, signal: AbortSignal): Promise<void> {
  const { exist } = loader.volumes
  if (exist) await loader.volumes.snapshot(signal)
  const entry = entryOf(store.state, loader.id)
  await store.update((state) => {
    const { intent } = recordOf(state, loader.id)
    if (intent?.kind !== 'install') return
    intent.volumes = exist ? 'snapshotted' : 'created'
    // An action that ended meanwhile is in the snapshot, so what it did to the entry must be too.
    intent.previous &&= { ...entry, stateInfo: intent.previous.stateInfo }
  })
}

/** An old version that does not load is passed over: the update may be what repairs it. */
async function handOver(
  loader: Loader,
  previous: PackageEntry,
  next: PackageFile,
  signal: AbortSignal,
): Promise<void> {
  const dataVersion = await loader.volumes.dataVersion()
  const target = updateTarget(manifestOf(previous), next.manifest, dataVersion)
  await loader.runtime?.uninit(target, signal)
  await loader.unload()
}

function commit({ store }: Parts, file: PackageFile, icon: string): Promise<void> {
  const { manifest, developerKey } = file
  const { id } = manifest
  return store.update((state) => {
    const entry = entryOf(state, id)
    entry.stateInfo = { state: 'installed', manifest }
    entry.s9pk = basename(file.path)
    entry.developerKey = developerKey
    entry.icon = icon
    for (const [replayId, { task }] of Object.entries(entry.tasks)) {
      if (task.packageId === id && !own(entry.actions, task.actionId)) delete entry.tasks[replayId]
    }
    recordOf(state, id).intent = null
    delete state.private.services.keptData[id]
  })
}

/** The install stands whether or not this works. What it leaves is removed at the next start. */
async function tidy(parts: Parts, loader: Loader, previous: PackageEntry | null): Promise<void> {
  try {
    await loader.volumes.dropSnapshot()
    if (previous) await rm(join(parts.paths.packages, previous.s9pk), { force: true })
  } catch (err) {
    parts.log.warn({ id: loader.id, err }, 'could not remove the previous version')
  }
}
