import { chmod } from 'node:fs/promises'
import { basename } from 'node:path'
import { renameDurably } from '../../../core/atomic-file.ts'
import type { Progress } from '../../../package/abi/progress.ts'
import { PackageFile } from '../../../package/package-file.ts'
import { hostPorts } from '../../network/host/sockets.ts'
import { adoptChoices, type Choices } from '../../network/choices.ts'
import { claimPorts, type EarlierHosts } from '../../network/earlier-ports.ts'
import type { State } from '../../state/model.ts'
import { admitRestore } from '../admission.ts'
import { InstallProgress } from '../install-progress.ts'
import type { Loader } from '../loader.ts'
import type { Parts } from '../parts.ts'
import type { Runtime } from '../runtime.ts'
import { entryOf, type ResourceLimits } from '../state.ts'
import { announceSetAside } from './kept.ts'
import { Replacement, type ReplacementOptions } from './replacement.ts'

/** How a service was set up where it was backed up. */
export interface Seed {
  running: boolean
  limits: ResourceLimits
  hosts: EarlierHosts
  choices?: Choices | undefined
}

export interface RestoreOptions extends Pick<ReplacementOptions, 'onCommit'> {
  trustNewKey: boolean
  signal: AbortSignal
  onProgress: (progress: Progress) => void
  /** It applies only to a service that is not installed. */
  seed: Seed | null
  /** Puts the backup where `init` finds it. What it gives is disposed of when `init` has ended. */
  prepare: (runtime: Runtime) => Promise<AsyncDisposable>
}

/** Opens a package file that has come from a backup, and checks all of it. */
export async function openVerified(path: string, signal: AbortSignal): Promise<PackageFile> {
  const file = await PackageFile.open(path)
  await file.verify({ signal })
  await file.contents()
  return file
}

/** Installs a package on empty volumes, which its `init` fills. Present data is moved aside. */
export async function restore(
  parts: Parts,
  loader: Loader,
  source: PackageFile,
  options: RestoreOptions & { destination: string },
): Promise<void> {
  const { signal, destination, seed, onCommit } = options
  const { manifest, developerKey } = source
  const { id, volumes } = loader
  const incoming = {
    manifest,
    developerKey,
    icon: await source.icon(),
    s9pk: basename(destination),
  }
  await volumes.requireMovable()
  admitRestore(parts.store.state, source, options)

  const progress = new InstallProgress({ receive: false })
  using _reports = progress.onChange(() => options.onProgress(progress.value))
  const change = new Replacement(parts, loader, 'restore', { progress, signal, onCommit })
  const snapshot = await change.attempt(incoming, async () => {
    const file = await change.step('deliver', () => moveFile(source.path, destination))
    // The present version may be why the owner is restoring, so it need not stop cleanly.
    await change.stop(() => loader.retire())
    const hasData = volumes.exist
    await change.secure(hasData ? 'snapshotted' : 'created')
    if (hasData) await change.step('set-aside', () => volumes.moveTo(change.intent.snapshot))

    const taken = await hostPorts()
    await change.record('entry', (state) => {
      // They were about the data that has just been moved aside.
      entryOf(state, id).tasks = {}
      if (seed && !change.intent.previous) plant(state, id, seed, taken)
    })
    await change.load(file, 'restore', options.prepare)
    await change.prove()
  })
  announceSetAside(parts, snapshot)
}

async function moveFile(from: string, to: string): Promise<PackageFile> {
  await renameDurably(from, to)
  await chmod(to, 0o600)
  return PackageFile.open(to)
}

function plant(state: State, id: string, seed: Seed, taken: Iterable<number>): void {
  const entry = entryOf(state, id)
  entry.statusInfo.desired = { main: seed.running ? 'running' : 'stopped' }
  entry.limits = { ...seed.limits }
  claimPorts(state, id, seed.hosts, taken)
  if (seed.choices) adoptChoices(state, id, seed.choices)
}
