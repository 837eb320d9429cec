import { CroftError } from '../../../core/error.ts'
import type { Progress } from '../../../package/abi/progress.ts'
import type { Manifest } from '../../../package/manifest.ts'
import type { PackageFile } from '../../../package/package-file.ts'
import type { InitKind } from '../../../sandbox/agent/protocol.ts'
import type { State } from '../../state/model.ts'
import { step } from '../../steps.ts'
import type { InstallProgress } from '../install-progress.ts'
import { removeUnusedFiles, removeUnusedSnapshots } from '../leftovers.ts'
import type { Loader } from '../loader.ts'
import type { Parts } from '../parts.ts'
import type { InitOptions } from '../runtime.ts'
import { entryOf, findEntry, installIntentOf, recordOf } from '../state.ts'
import type { InstallIntent, Operation } from '../state.ts'
import { countsAsHealthy } from './examiner.ts'
import { announceSetAside } from './kept.ts'
import { recordBeginning, recordOutcome, recordVolumes } from './records.ts'
import { runTrial } from './trial.ts'
import { undo } from './undo.ts'

export interface ReplacementOptions {
  progress: InstallProgress
  signal: AbortSignal
  /** Milliseconds that a service which was healthy gets to be so again. With 0, it need not be. */
  healthTimeout?: number | null
  /** Called once the state shows the change. From then on a failure also ends in a notification. */
  onBegun?: (manifest: Manifest) => void
  /** Adds to the update of the state that makes the change final. */
  onCommit?: ((state: State) => void) | undefined
}

/**
 * What installs, updates, restores and rollbacks share: one version of a package, with its data,
 * takes the place of whatever is there. How to undo each step is in the store before the step is
 * taken, so a failure and a crash both end in `undo`.
 */
export class Replacement {
  readonly #parts: Parts
  readonly #loader: Loader
  readonly #operation: Operation
  readonly #options: ReplacementOptions
  /** What a service that was healthy has to live up to. */
  #standard: { hadChecks: boolean } | null = null

  constructor(parts: Parts, loader: Loader, operation: Operation, options: ReplacementOptions) {
    this.#parts = parts
    this.#loader = loader
    this.#operation = operation
    this.#options = options
  }

  get intent(): InstallIntent {
    return installIntentOf(this.#parts.store.state, this.#loader.id)
  }

  /**
   * Shows the change in the state, does `work`, and then makes it final or undoes it. Resolves to the
   * name of the snapshot.
   */
  async attempt(
    incoming: InstallIntent['next'] & { manifest: Manifest },
    work: () => Promise<void>,
  ): Promise<string> {
    const { store, network } = this.#parts
    const { id, volumes } = this.#loader
    const { progress, onBegun, onCommit } = this.#options
    const facts = { ...incoming, operation: this.#operation, progress: progress.value }
    await this.record('begin', (state) => recordBeginning(state, facts))
    const { rollback } = recordOf(store.state, id)
    const { previous, snapshot } = this.intent

    try {
      onBegun?.(incoming.manifest)
      using _published = progress.onChange(() => this.#publish())
      await work()
      await network.settled()
      // Once the change is final, a power cut must not take half of the migration with it.
      await this.step('sync', () => volumes.sync())
      await this.record('commit', (state) => {
        recordOutcome(state, id)
        onCommit?.(state)
      })
    } catch (error) {
      throw await undo(this.#parts, this.#loader, CroftError.from(error))
    }
    progress.set('init', true)
    if (rollback) announceSetAside(this.#parts, rollback.snapshot)
    await this.#tidy([previous?.s9pk, rollback?.entry.s9pk])
    return snapshot
  }

  step<T>(name: string, work: () => T | Promise<T>): Promise<T> {
    return step(`${this.#operation}.${name}`, this.#loader.id, () => {
      this.#options.signal.throwIfAborted()
      return work()
    })
  }

  /** A step that only writes the state. */
  record(name: string, recipe: (state: State) => void): Promise<void> {
    return this.step(name, () => this.#parts.store.update(recipe))
  }

  /** Ends all that the present version is doing, by way of `end`. */
  stop(end: () => Promise<void>): Promise<void> {
    const loader = this.#loader
    this.#options.progress.set('prepare', false)
    return this.step('stop', async () => {
      await loader.actions.drained()
      // Data that is being written is nothing to return to.
      loader.runtime?.requireNoAction()
      const status = findEntry(this.#parts.store.state, loader.id)?.statusInfo
      if (this.intent.previous && status && countsAsHealthy(status, Date.now())) {
        this.#standard = { hadChecks: Object.keys(status.health).length > 0 }
      }
      await end()
    })
  }

  /** Says what undoing must do with the volumes. Call it before anything changes them. */
  secure(volumes: InstallIntent['volumes']): Promise<void> {
    return this.record('secure', (state) => recordVolumes(state, this.#loader.id, volumes))
  }

  async load(file: PackageFile, kind: InitKind, prepare?: InitOptions['prepare']): Promise<void> {
    const { progress, signal } = this.#options
    progress.set('prepare', true)
    progress.set('init', false)
    const onProgress = (value: Progress): void => progress.set('init', value)
    await this.step('init', () => this.#loader.load(file, kind, { signal, onProgress, prepare }))
  }

  /** If the service was healthy, starts it, and fails unless it turns healthy again. */
  async prove(): Promise<void> {
    const standard = this.#standard
    const { progress, signal, healthTimeout = null } = this.#options
    if (!standard || healthTimeout === 0) return
    progress.set('health', false)
    progress.set('init', true)
    const terms = { ...standard, timeout: healthTimeout, signal }
    await this.step('health', () => runTrial(this.#parts, this.#loader, terms))
    progress.set('health', true)
  }

  #publish(): void {
    const { store, log } = this.#parts
    const { id } = this.#loader
    store
      .update((state) => {
        const { stateInfo } = entryOf(state, id)
        if (!('installingInfo' in stateInfo)) return
        stateInfo.installingInfo.progress = this.#options.progress.value
      })
      .catch((err: unknown) => log.debug({ id, err }, 'could not record progress'))
  }

  /** The change stands whether or not this works. What it leaves is removed at the next start. */
  async #tidy(files: (string | undefined)[]): Promise<void> {
    const { id } = this.#loader
    try {
      await step(`${this.#operation}.tidy`, id, async () => {
        await removeUnusedSnapshots(this.#parts, id)
        await removeUnusedFiles(this.#parts, files)
      })
    } catch (err) {
      this.#parts.log.warn({ id, err }, 'could not remove an earlier version')
    }
  }
}
