import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { CroftError } from '../../../core/error.ts'
import { PackageFile } from '../../../package/package-file.ts'
import { claimPorts } from '../../network/earlier-ports.ts'
import { hostPorts } from '../../network/host/sockets.ts'
import type { State } from '../../state/model.ts'
import { InstallProgress } from '../install-progress.ts'
import type { Loader } from '../loader.ts'
import type { Parts } from '../parts.ts'
import { entryOf, installedEntryOf, manifestOf, recordOf } from '../state.ts'
import type { PackageEntry, RollbackPoint } from '../state.ts'
import { isBlocked } from '../tasks.ts'
import { announceSetAside } from './kept.ts'
import { t } from './messages.ts'
import { copyOf } from './records.ts'
import { Replacement } from './replacement.ts'

export interface RolledBack {
  version: string
  /** Where the newer data is, and until when. Null if there was none. */
  setAside: { path: string; until: string } | null
}

/** The rollback point of an installed package that nothing else is at work on. */
export function rollbackPointOf(state: State, id: string): RollbackPoint {
  installedEntryOf(state, id)
  const { rollback } = recordOf(state, id)
  if (!rollback) throw nothingKept(id)
  return rollback
}

/** Returns to the version and data from before the last update or restore. It copies nothing. */
export async function rollBack(
  parts: Parts,
  loader: Loader,
  signal: AbortSignal,
): Promise<RolledBack> {
  const { store, paths, reserve } = parts
  const { id, volumes } = loader
  await volumes.requireMovable()
  const point = rollbackPointOf(store.state, id)
  const { s9pk, developerKey, icon } = point.entry
  const manifest = manifestOf(point.entry)
  // The newer version may be what has filled the disk.
  reserve.releaseIfFull()

  const progress = new InstallProgress({ receive: false })
  const change = new Replacement(parts, loader, 'rollback', { progress, signal })
  const snapshot = await change.attempt({ manifest, s9pk, developerKey, icon }, async () => {
    // Only from here on is it safe from expiry.
    if (!existsSync(join(paths.snapshots, point.snapshot))) throw nothingKept(id)
    const file = await PackageFile.open(join(paths.packages, s9pk))
    await change.stop(() => loader.retire())
    // Undoing tells from this folder how far the exchange got, so there has to be one.
    await volumes.create([])
    await change.secure('snapshotted')
    await change.step('set-aside', () => volumes.moveTo(change.intent.snapshot))
    await change.step('bring-back', () => volumes.moveFrom(point.snapshot))

    const taken = await hostPorts()
    await change.record('entry', (state) => {
      rewind(entryOf(state, id), copyOf(point.entry))
      claimPorts(state, id, point.entry.hosts, taken)
    })
    await change.load(file, null)
  })
  return { version: manifest.version, setAside: announceSetAside(parts, snapshot) }
}

/** Takes back what the package has declared. What the owner has chosen since then stays. */
function rewind(entry: PackageEntry, earlier: PackageEntry): void {
  // A stop that a critical task has caused goes, and comes, with that task.
  if (isBlocked(entry) || isBlocked(earlier)) entry.statusInfo.desired = earlier.statusInfo.desired
  const { tasks, actions, currentDependencies, storeExposedDependents, plugin } = earlier
  Object.assign(entry, { tasks, actions, currentDependencies, storeExposedDependents, plugin })
}

function nothingKept(id: string): CroftError {
  return new CroftError('NotFound', t('rollback.nothing-kept', { id }))
}
