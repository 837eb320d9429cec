import { CroftError } from '../../core/error.ts'
import { own } from '../../core/own.ts'
import { ExtendedVersion } from '../../core/versions/extended-version.ts'
import { VersionRange } from '../../core/versions/version-range.ts'
import type { PackageFile } from '../../package/package-file.ts'
import type { State } from '../state/model.ts'
import { t } from './messages.ts'
import { findEntry, installedEntryOf, manifestOf, recordOf } from './state.ts'

export const MAX_PACKAGES = 250

/** Packages name the server's own interface by this id. */
const SERVER_ID = 'start-os'

type Candidate = Pick<PackageFile, 'manifest' | 'developerKey'>

/** Refuses a package that must not be installed, before anything has been touched. */
export function admit(state: State, file: Candidate, options: { trustNewKey: boolean }): void {
  const { id, version, canMigrateFrom } = file.manifest
  admitRestore(state, file, options)
  const installed = findEntry(state, id)
  const old = installed && manifestOf(installed)
  if (old && !VersionRange.parse(old.canMigrateTo).intersects(VersionRange.parse(canMigrateFrom))) {
    const message = t('install.no-migration', { id, from: old.version, to: version })
    throw new CroftError('VersionIncompatible', message)
  }
  // Only the version that began a migration can take it back, and for that it has to load.
  const from = halfMigratedBy(state, id)
  if (from === undefined) return
  const order = ExtendedVersion.parse(version).compare(ExtendedVersion.parse(from))
  if (order === null || order < 0) {
    const message = t('install.half-migrated', { id, from, to: version })
    throw new CroftError('VersionIncompatible', message)
  }
}

/** The version that has left a migration of the package's data unfinished, if one has. */
export function halfMigratedBy(state: State, id: string): string | undefined {
  const installed = findEntry(state, id)
  if (!installed) return own(state.private.services.keptData, id)?.halfMigratedBy
  return recordOf(state, id).halfMigrated ? manifestOf(installed).version : undefined
}

/** A restore brings its own data, so any version will do. */
export function admitRestore(
  state: State,
  file: Candidate,
  options: { trustNewKey: boolean },
): void {
  const { id } = file.manifest
  if (id === SERVER_ID) throw new CroftError('InvalidId', t('install.reserved-id', { id }))
  if (findEntry(state, id)) installedEntryOf(state, id)
  if (hasOtherSigner(state, file) && !options.trustNewKey) {
    const info = { reason: 'new-key' }
    throw new CroftError('InvalidSignature', t('install.other-signer', { id }), { info })
  }
}

/** Whoever signs the package gets its data, and that includes data which an uninstall has kept. */
export function hasOtherSigner(state: State, { manifest, developerKey }: Candidate): boolean {
  const holder = findEntry(state, manifest.id) ?? own(state.private.services.keptData, manifest.id)
  return holder !== undefined && holder.developerKey !== developerKey
}

export function freeSlot(state: State): number {
  const taken = new Set(Object.values(state.private.services.packages).map(({ slot }) => slot))
  for (let slot = 0; slot < MAX_PACKAGES; slot++) if (!taken.has(slot)) return slot
  throw new CroftError('InvalidRequest', t('install.too-many', { limit: MAX_PACKAGES }))
}
