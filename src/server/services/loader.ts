import { join } from 'node:path'
import { CroftError } from '../../core/error.ts'
import type { StatusInfo } from '../../package/abi/status.ts'
import { PackageFile } from '../../package/package-file.ts'
import type { InitKind } from '../../sandbox/agent/protocol.ts'
import type { Sandboxes } from '../../sandbox/sandboxes.ts'
import { ActionQueue } from './action-queue.ts'
import { afterStart, beforeStart, markStopped } from './desired.ts'
import { Limiter } from './limits/limiter.ts'
import type { Parts } from './parts.ts'
import { Runtime, type InitOptions } from './runtime.ts'
import { prepareSandbox } from './sandbox-spec.ts'
import { entryOf, findEntry, recordOf } from './state.ts'
import { recheckTasks } from './tasks.ts'
import { Volumes } from './volumes.ts'

/**
 * The steps of one package's life cycle, each with what it writes to the state. `Service` decides
 * which step is next, and never lets two overlap.
 */
export class Loader {
  readonly id: string
  readonly volumes: Volumes
  readonly limiter: Limiter
  readonly actions = new ActionQueue()
  /** Why the replacement failed that could not be undone at the first try. */
  undoing: CroftError | null = null
  readonly #parts: Parts
  readonly #onLost: () => void
  #runtime: Runtime | null = null

  constructor(parts: Parts, id: string, onLost: () => void) {
    this.id = id
    this.volumes = new Volumes(parts.paths, id)
    this.limiter = new Limiter(parts, id)
    this.#parts = parts
    this.#onLost = onLost
  }

  /** The runtime, if it is fit to be called. */
  get runtime(): Runtime | null {
    return this.#runtime?.initialized && !this.#runtime.lost.aborted ? this.#runtime : null
  }

  /** Why the runtime was lost, until what is left of it has been unloaded. */
  get loss(): CroftError | null {
    return this.#runtime?.lost.aborted ? CroftError.from(this.#runtime.lost.reason) : null
  }

  openInstalled(): Promise<PackageFile> {
    const { paths, store } = this.#parts
    return PackageFile.open(join(paths.packages, entryOf(store.state, this.id).s9pk))
  }

  /** Takes over the sandbox that an earlier daemon left running, if there is one. */
  async attach(signal: AbortSignal): Promise<void> {
    const file = await this.openInstalled()
    const spec = await prepareSandbox(this.#parts, file)
    const sandbox = await this.#sandboxes.attach(spec)
    if (!sandbox) return
    let runtime: Runtime
    try {
      await this.#parts.network.reattach(this.id, spec.slot)
      runtime = this.#adopt(await Runtime.connect(this.#parts, file, sandbox))
    } catch (error) {
      await sandbox.destroy()
      throw error
    }
    await this.limiter.adopt(sandbox, { inherited: true })
    await runtime.resume(signal)
    await this.setStatus((status) => {
      if (runtime.running) status.started ??= new Date().toISOString()
      else markStopped(status)
    })
  }

  /** Replaces whatever is loaded by a new sandbox, and runs the package's `init` in it. */
  async load(file: PackageFile, kind: InitKind, options: InitOptions): Promise<void> {
    const { store, network } = this.#parts
    await this.unload()
    await network.disableBindings(this.id)

    await using undo = new AsyncDisposableStack()
    undo.defer(() => this.unload())
    const sandbox = await this.#sandboxes.create(await prepareSandbox(this.#parts, file))
    undo.defer(() => sandbox.destroy())
    const runtime = this.#adopt(await Runtime.connect(this.#parts, file, sandbox))
    await this.limiter.adopt(sandbox, { inherited: false })
    await runtime.init(kind, options)
    await recheckTasks(store, runtime)
    await store.update((state) => {
      const status = entryOf(state, this.id).statusInfo
      status.error = null
      if (status.desired.main === 'restarting') status.desired = { main: 'running' }
      const record = recordOf(state, this.id)
      // During a replacement, the data that has just loaded may yet be taken back.
      if (!record.intent) record.halfMigrated = false
    })
    undo.move()
  }

  /** Loads the installed version. A migration that was cut short is run again, as the update it was. */
  async loadInstalled(signal: AbortSignal): Promise<void> {
    const { halfMigrated } = recordOf(this.#parts.store.state, this.id)
    await this.load(await this.openInstalled(), halfMigrated ? 'update' : null, { signal })
  }

  async start(runtime: Runtime, signal: AbortSignal): Promise<void> {
    const began = await this.setStatus((status) => {
      markStopped(status)
      status.desired = beforeStart(status)
      return { ...status.desired }
    })
    // A service must not turn healthy before the edge and the firewall know of it.
    await this.#parts.network.settled()
    await runtime.start(signal)
    await this.setStatus((status) => {
      status.started = new Date().toISOString()
      status.desired = afterStart(status, began)
      status.error = null
    })
  }

  async stop(): Promise<void> {
    await this.runtime?.stop()
    await this.setStatus(markStopped)
  }

  /** Lets actions finish and daemons stop, so that nothing of the package is writing. */
  async quiesce(): Promise<void> {
    await this.actions.drained()
    await (this.runtime ? this.stop() : this.unload())
  }

  /** Ends the package as it expects to be ended. Whatever it does, its sandbox is gone afterwards. */
  async retire(): Promise<void> {
    try {
      await this.quiesce()
      await this.runtime?.uninit(this.runtime.file.manifest.version)
    } catch (err) {
      this.#parts.log.warn({ id: this.id, err }, 'a service did not stop cleanly')
    }
    await this.unload()
  }

  /** Destroys the sandbox without asking the package. Writes no state, so a full disk is no bar. */
  async kill(): Promise<void> {
    const { sandboxes } = this.#parts
    await this.limiter.release()
    await this.#runtime?.destroy()
    this.#runtime = null
    // One that an earlier daemon left, and that could not be taken over, has no runtime.
    if (!(sandboxes instanceof CroftError)) await sandboxes.remove(this.id)
  }

  /** Kills the sandbox, and records that it is gone. */
  async unload(): Promise<void> {
    const { store, network } = this.#parts
    await this.kill()
    if (!findEntry(store.state, this.id)) return
    await network.disconnect(this.id, recordOf(store.state, this.id).slot)
    await this.setStatus(markStopped)
  }

  async detach(): Promise<void> {
    await this.actions.drained()
    await this.limiter.release()
    await this.#runtime?.detach()
    this.#runtime = null
  }

  setStatus<T>(change: (status: StatusInfo) => T): Promise<T> {
    return this.#parts.store.update((state) => change(entryOf(state, this.id).statusInfo))
  }

  get #sandboxes(): Sandboxes {
    if (this.#parts.sandboxes instanceof CroftError) throw this.#parts.sandboxes
    return this.#parts.sandboxes
  }

  #adopt(runtime: Runtime): Runtime {
    this.#runtime = runtime
    runtime.lost.addEventListener('abort', this.#onLost)
    return runtime
  }
}
