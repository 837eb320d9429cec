import { newGuid } from '../../../core/ids.ts'
import { own } from '../../../core/own.ts'
import type { FullProgress } from '../../../package/abi/progress.ts'
import type { Manifest } from '../../../package/manifest.ts'
import { refreshAddresses } from '../../network/addresses.ts'
import { keepChoices } from '../../network/choices.ts'
import { clearUrls } from '../../network/plugin-urls.ts'
import type { State } from '../../state/model.ts'
import { freeSlot } from '../admission.ts'
import { markStopped } from '../desired.ts'
import { deleteEntry, entryOf, findEntry, installIntentOf, manifestOf, newEntry } from '../state.ts'
import { newestManifestOf, recordOf } from '../state.ts'
import type { InstallIntent, Operation, StateInfo } from '../state.ts'
import { isBlocked } from '../tasks.ts'
import { restartDependents, resumeDependents, runningDependents } from './dependents.ts'
import { keepOutgoing } from './kept.ts'

type Beginning = InstallIntent['next'] & {
  operation: Operation
  manifest: Manifest
  progress: FullProgress
}

export function recordBeginning(state: State, beginning: Beginning): void {
  const { operation, manifest, progress, ...next } = beginning
  const { id } = manifest
  const present = findEntry(state, id)
  const now = new Date().toISOString()
  const intent: InstallIntent = {
    kind: 'install',
    operation,
    previous: present ? copyOf(present) : null,
    gates: gatesOf(state, id),
    dependents: runningDependents(state, id),
    next,
    volumes: 'untouched',
    snapshot: `${id}.${now.slice(0, 10)}-${newGuid().slice(0, 8).toLowerCase()}`,
    takenAt: now,
    onTrial: false,
  }

  const installingInfo = { newManifest: manifest, progress }
  const stateInfo: StateInfo =
    operation === 'restore'
      ? { state: 'restoring', installingInfo }
      : present
        ? { state: 'updating', manifest: manifestOf(present), s9pk: next.s9pk, installingInfo }
        : { state: 'installing', installingInfo }
  if (present) {
    present.stateInfo = stateInfo
    recordOf(state, id).intent = intent
  } else {
    const slot = freeSlot(state)
    state.public.packageData[id] = newEntry({ stateInfo, ...next })
    state.private.services.packages[id] = { slot, intent, rollback: null, halfMigrated: false }
  }
}

export function recordVolumes(state: State, id: string, volumes: InstallIntent['volumes']): void {
  const intent = installIntentOf(state, id)
  intent.volumes = volumes
  intent.takenAt = new Date().toISOString()
  // An action that ended meanwhile is in the snapshot, so what it did to the entry must be too.
  intent.previous &&= { ...copyOf(entryOf(state, id)), stateInfo: intent.previous.stateInfo }
  intent.gates = gatesOf(state, id)
}

/** Makes the incoming version the installed one. */
export function recordOutcome(state: State, id: string): void {
  const intent = installIntentOf(state, id)
  const entry = entryOf(state, id)
  Object.assign(entry, intent.next)
  entry.stateInfo = { state: 'installed', manifest: newestManifestOf(entry) }
  for (const [replayId, { task }] of Object.entries(entry.tasks)) {
    if (task.packageId === id && !own(entry.actions, task.actionId)) delete entry.tasks[replayId]
  }
  keepOutgoing(state, id, intent)
  if (intent.operation === 'restore' || intent.operation === 'rollback') {
    restartDependents(state, id)
  }
  Object.assign(recordOf(state, id), { intent: null, halfMigrated: false })
  delete state.private.services.keptData[id]
}

/** Keeps the incoming version although it has failed, for want of data to return to. */
export function recordStay(state: State, id: string): void {
  const { previous, onTrial } = installIntentOf(state, id)
  const entry = entryOf(state, id)
  // A version that has stopped itself, and failed by that, has not changed what the owner wants.
  if (previous && !isBlocked(entry)) entry.statusInfo.desired = copyOf(previous.statusInfo.desired)
  recordOutcome(state, id)
  recordOf(state, id).halfMigrated = !onTrial
}

/** Makes the previous version the installed one again, if there was one. Its data is back. */
export function recordReturn(state: State, id: string): void {
  const intent = installIntentOf(state, id)
  const { previous } = intent
  if (!previous) return deleteEntry(state, id)
  const failed = entryOf(state, id)
  recordOf(state, id).intent = null
  if (intent.volumes === 'untouched') {
    // The new code has not run, and the old may still be loaded.
    failed.stateInfo = copyOf(previous.stateInfo)
    return
  }

  // What the server and the owner have done meanwhile is no part of the change.
  const { lastBackup, lastProof, rollback } = failed
  const restored = copyOf({ ...previous, lastBackup, lastProof, rollback })
  keepChoices(restored, copyOf(failed))
  markStopped(restored.statusInfo)
  state.public.packageData[id] = restored

  state.private.network.proxyAuth[id] = copyOf(intent.gates)
  // A version that is a plugin itself says again which of its addresses stay.
  if (!restored.plugin.url) clearUrls(state, id)
  refreshAddresses(state)
  restartDependents(state, id)
  resumeDependents(state, id, intent.dependents)
}

function gatesOf(state: State, id: string): InstallIntent['gates'] {
  return copyOf(own(state.private.network.proxyAuth, id) ?? {})
}

/** `structuredClone` refuses a draft. */
export function copyOf<T extends object>(value: T): T {
  return JSON.parse(JSON.stringify(value)) as T
}
