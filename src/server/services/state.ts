import { CroftError } from '../../core/error.ts'
import { own } from '../../core/own.ts'
import type { ActionMetadata } from '../../package/abi/actions.ts'
import type { CurrentDependency } from '../../package/abi/dependencies.ts'
import type { Host, ProxyAuth } from '../../package/abi/network.ts'
import type { FullProgress } from '../../package/abi/progress.ts'
import type { StatusInfo } from '../../package/abi/status.ts'
import type { TaskEntry } from '../../package/abi/tasks.ts'
import type { Manifest } from '../../package/manifest.ts'
import type { Proof } from '../backup/state.ts'
import type { Isolation } from '../network/state.ts'
import type { State } from '../state/model.ts'
import { t } from './messages.ts'

interface InstallingInfo {
  newManifest: Manifest
  progress: FullProgress
}

export type StateInfo =
  | { state: 'installed'; manifest: Manifest }
  | { state: 'removing'; manifest: Manifest }
  | { state: 'installing'; installingInfo: InstallingInfo }
  | { state: 'restoring'; installingInfo: InstallingInfo }
  | { state: 'updating'; manifest: Manifest; s9pk: string; installingInfo: InstallingInfo }

/** What the owner lets a package use. Null is no limit. */
export interface ResourceLimits {
  /** Bytes. */
  memory: number | null
  /** Cores, or a fraction of one. */
  cpus: number | null
}

/** The version and data that a package had before its last update or restore, while they are kept. */
export interface RollbackInfo {
  after: 'update' | 'restore'
  version: string
  /** When the data was as it is kept. */
  takenAt: string
  until: string
}

/** One package, in the shape of StartOS's `PackageDataEntry`. */
export interface PackageEntry {
  stateInfo: StateInfo
  statusInfo: StatusInfo
  /** The name of its file in the packages folder. */
  s9pk: string
  registry: string | null
  developerKey: string
  icon: string
  lastBackup: string | null
  currentDependencies: Record<string, CurrentDependency>
  actions: Record<string, ActionMetadata>
  tasks: Record<string, TaskEntry>
  hosts: Record<string, Host>
  storeExposedDependents: string[]
  outboundGateway: string | null
  isolation: Isolation
  plugin: { url: { tableAction: string } | null }
  limits: ResourceLimits
  /** Whether a backup keeps it stopped. What is desired stays as it is. */
  backingUp: boolean
  lastProof: Proof | null
  rollback: RollbackInfo | null
}

export type Operation = 'install' | 'update' | 'restore' | 'rollback'

/** One version of a package is taking the place of whatever was there. */
export interface InstallIntent {
  kind: 'install'
  operation: Operation
  /** The entry to return to; null if the package was not installed. */
  previous: PackageEntry | null
  /** The secrets of the gates in front of its bindings. */
  gates: Record<string, ProxyAuth>
  /** Its dependents that were meant to run. */
  dependents: string[]
  next: Pick<PackageEntry, 's9pk' | 'developerKey' | 'icon'>
  /**
   * What undoing must do with the volumes, given how far the change got. Without a snapshot they
   * are `exposed` to the previous version's `uninit`, and then `unprotected` from the next version.
   */
  volumes: 'untouched' | 'created' | 'snapshotted' | 'exposed' | 'unprotected'
  /** The name in the snapshots folder to which the previous data is copied or moved, and when. */
  snapshot: string
  takenAt: string
  /** Whether the new version has loaded, and has yet to turn healthy. */
  onTrial: boolean
}

/** What a rollback returns to. The entry's `rollback` shows it to clients. */
export interface RollbackPoint {
  snapshot: string
  entry: PackageEntry
}

/** Data that a rollback or a restore has replaced, and that belongs to no rollback point. */
export interface SetAside {
  id: string
  until: string
}

/** A change that has begun. Whoever finds it after a crash finishes or undoes it. */
export type Intent =
  | InstallIntent
  /** Once the service is `stopped`, its sandbox may be at work on the backup. */
  | { kind: 'backup'; stopped: boolean }
  | { kind: 'uninstall'; keepData: boolean }

interface PackageRecord {
  /** A small number from which a sandbox's address and id range derive. */
  slot: number
  intent: Intent | null
  rollback: RollbackPoint | null
  /** Set when an update without a snapshot fails in `init`, until an `init` succeeds. */
  halfMigrated: boolean
}

export interface ServicesState {
  packages: Record<string, PackageRecord>
  /** By its name in the snapshots folder. */
  setAside: Record<string, SetAside>
  /** Of data that an uninstall has kept: who signed its package, and a version that failed to migrate it. */
  keptData: Record<string, { developerKey: string; halfMigratedBy?: string }>
}

export function initialServicesState(): ServicesState {
  return { packages: {}, setAside: {}, keptData: {} }
}

export function newEntry(
  facts: Pick<PackageEntry, 'stateInfo' | 's9pk' | 'developerKey' | 'icon'>,
): PackageEntry {
  return {
    ...facts,
    statusInfo: { desired: { main: 'stopped' }, started: null, health: {}, error: null },
    registry: null,
    lastBackup: null,
    currentDependencies: {},
    actions: {},
    tasks: {},
    hosts: {},
    storeExposedDependents: [],
    outboundGateway: null,
    isolation: { lan: true, internet: true, allowed: [] },
    plugin: { url: null },
    limits: { memory: null, cpus: null },
    backingUp: false,
    lastProof: null,
    rollback: null,
  }
}

export function deleteEntry(state: State, id: string): void {
  delete state.public.packageData[id]
  delete state.private.services.packages[id]
}

export function findEntry(state: State, id: string): PackageEntry | undefined {
  return own(state.public.packageData, id)
}

export function entryOf(state: State, id: string): PackageEntry {
  const entry = findEntry(state, id)
  if (!entry) throw new CroftError('NotFound', t('service.not-installed', { id }))
  return entry
}

export function recordOf(state: State, id: string): PackageRecord {
  const record = own(state.private.services.packages, id)
  if (!record) throw new CroftError('NotFound', t('service.not-installed', { id }))
  return record
}

/** The manifest in any state; during an update, the old one. */
export function manifestOf({ stateInfo }: PackageEntry): Manifest {
  return 'manifest' in stateInfo ? stateInfo.manifest : stateInfo.installingInfo.newManifest
}

/** The manifest in any state; during an update, the new one. */
export function newestManifestOf({ stateInfo }: PackageEntry): Manifest {
  return 'installingInfo' in stateInfo ? stateInfo.installingInfo.newManifest : stateInfo.manifest
}

export function isInstalled(entry: PackageEntry | undefined): boolean {
  return entry?.stateInfo.state === 'installed'
}

/** The entry of a package that no install, update or uninstall is at work on. */
export function installedEntryOf(state: State, id: string): PackageEntry {
  const entry = entryOf(state, id)
  if (!isInstalled(entry)) throw new CroftError('InvalidRequest', t('service.busy', { id }))
  return entry
}

export function intentOf(state: State, id: string): Intent | null {
  return own(state.private.services.packages, id)?.intent ?? null
}

/** For the code that carries out a replacement, or undoes it. */
export function installIntentOf(state: State, id: string): InstallIntent {
  const intent = intentOf(state, id)
  if (intent?.kind !== 'install') throw new CroftError('InvalidRequest', t('install.none', { id }))
  return intent
}

/** The replacement that is waiting for the service to turn healthy, if one is. */
export function trialOf(state: State, id: string): InstallIntent | null {
  const intent = intentOf(state, id)
  return intent?.kind === 'install' && intent.onTrial ? intent : null
}
