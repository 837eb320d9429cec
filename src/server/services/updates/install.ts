import { basename } from 'node:path'
import { updateTarget } from '../../../package/abi/update-target.ts'
import type { Manifest } from '../../../package/manifest.ts'
import type { PackageFile } from '../../../package/package-file.ts'
import { admit } from '../admission.ts'
import type { Loader } from '../loader.ts'
import type { Offer } from '../offer.ts'
import type { Parts } from '../parts.ts'
import { entryOf, findEntry, manifestOf } from '../state.ts'
import { Replacement, type ReplacementOptions } from './replacement.ts'
import { requireRoom, takeSnapshot } from './snapshot.ts'

export interface InstallOptions extends ReplacementOptions {
  trustNewKey: boolean
  /** Migrate the data without a copy to return to. */
  waiveSnapshot: boolean
}

/** Installs a package, in place of another version if there is one. */
export async function install(
  parts: Parts,
  loader: Loader,
  offer: Offer,
  options: InstallOptions & { destination: string },
): Promise<void> {
  const { signal, destination, waiveSnapshot } = options
  const { manifest, developerKey, icon } = offer
  const { volumes } = loader
  await volumes.requireMovable()
  admit(parts.store.state, offer, options)
  if (volumes.exist && !waiveSnapshot) await requireRoom(parts, loader, signal)
  const previous = findEntry(parts.store.state, loader.id)
  const change = new Replacement(parts, loader, previous ? 'update' : 'install', options)

  await change.attempt({ manifest, developerKey, icon, s9pk: basename(destination) }, async () => {
    // The old version runs on meanwhile.
    const file = await change.step('deliver', () => deliver(parts, offer, destination, signal))
    await change.stop(() => loader.quiesce())

    const unprotected = volumes.exist && waiveSnapshot
    if (!volumes.exist) await change.secure('created')
    else if (!waiveSnapshot) {
      await change.step('snapshot', () => takeSnapshot(parts, loader, signal))
      await change.secure('snapshotted')
    }
    if (previous) {
      if (unprotected) await change.secure('exposed')
      await change.step('uninit', () => handOver(loader, manifestOf(previous), file, signal))
    }
    // Until here only the old version has written the data, and so it can still have it back.
    if (unprotected) await change.secure('unprotected')

    const isUpdate = previous !== undefined || (await volumes.dataVersion()) !== null
    await change.load(file, isUpdate ? 'update' : 'install')
    await change.prove()
  })
}

async function deliver(
  { store }: Parts,
  offer: Offer,
  destination: string,
  signal: AbortSignal,
): Promise<PackageFile> {
  const file = await offer.deliver(destination, signal)
  const { manifest } = file
  if (manifest === offer.manifest) return file
  // Packing fills in parts of a manifest, and the package must see its own as it is in the file.
  await store.update((state) => {
    const { stateInfo } = entryOf(state, manifest.id)
    if ('installingInfo' in stateInfo) stateInfo.installingInfo.newManifest = manifest
  })
  return file
}

/** An old version that does not load is passed over: the update may be what repairs it. */
async function handOver(
  loader: Loader,
  old: Manifest,
  next: PackageFile,
  signal: AbortSignal,
): Promise<void> {
  const target = updateTarget(old, next.manifest, await loader.volumes.dataVersion())
  await loader.runtime?.uninit(target, signal)
  await loader.unload()
}
