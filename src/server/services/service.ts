import pLimit, { type LimitFunction } from 'p-limit'
import { untilAborted } from '../../core/abort.ts'
import { CroftError } from '../../core/error.ts'
import { BackOff } from './back-off.ts'
import { markStopped } from './desired.ts'
import { Loader } from './loader.ts'
import { t } from './messages.ts'
import type { Parts } from './parts.ts'
import { endPause } from './pause.ts'
import { findEntry, intentOf, type Intent } from './state.ts'
import { finishUninstall } from './uninstall.ts'
import { undo } from './updates/undo.ts'

/** StartOS's pause before it tries a `main` that threw again. */
const MAIN_RETRY = 10_000
/** How long a load or a start may keep the owner's next request waiting. */
const GRACE = 30_000

interface Step {
  name: 'attach' | 'recover' | 'load' | 'start' | 'stop'
  run(signal: AbortSignal): Promise<void>
}

/** Drives one package toward its desired state, and gives changes to it their turn. */
export class Service {
  readonly id: string
  readonly loader: Loader
  readonly #parts: Parts
  readonly #loads: LimitFunction
  readonly #turns = pLimit(1)
  readonly #backOff = new BackOff()
  #mayBeRunning: boolean
  #current: { name: Step['name']; interrupt: AbortController } | null = null
  #change: AbortController | null = null
  #retry: NodeJS.Timeout | null = null
  #woken = false
  #closed = false

  /** `loads` is shared by all services. With `inherited`, a sandbox may be running already. */
  constructor(parts: Parts, id: string, options: { loads: LimitFunction; inherited: boolean }) {
    this.id = id
    this.loader = new Loader(parts, id, () => this.wake())
    this.#parts = parts
    this.#loads = options.loads
    this.#mayBeRunning = options.inherited
  }

  /** Whether daemons may be running that `started` does not show yet. */
  get mayBeStarting(): boolean {
    const step = this.#current?.name
    return this.#mayBeRunning || step === 'attach' || step === 'start'
  }

  /** Resolves when the package is loaded, or when nothing more is being done to load it. */
  async loaded(): Promise<void> {
    while (!this.loader.runtime && (this.#woken || this.#current)) await this.#settled()
  }

  /** Resolves when no change has the package, and nothing is being loaded, started or stopped. */
  async idle(): Promise<void> {
    while (this.#change || this.#woken || this.#current) await this.#settled()
  }

  /** Looks at the state again. Call it whenever that may have changed. */
  wake(): void {
    const desired = findEntry(this.#parts.store.state, this.id)?.statusInfo.desired
    if (this.#current?.name === 'start' && desired?.main === 'stopped') this.#hurry()
    if (this.#woken) return
    this.#woken = true
    void this.#turns(async () => {
      this.#woken = false
      const step = this.#nextStep()
      if (!step) return
      await this.#take(step)
      this.wake()
    })
  }

  /** The owner has asked for something, and should not wait out the pause after a failure. */
  retryNow(): void {
    clearTimeout(this.#retry ?? undefined)
    this.#retry = null
    this.#backOff.reset()
    this.wake()
  }

  /** Gives an install, an uninstall or a rebuild the package to itself. One at a time. */
  async change<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    if (this.#closed) throw new CroftError('Cancelled', t('service.server-stopping'))
    if (this.#change) throw new CroftError('InvalidRequest', t('service.busy', { id: this.id }))
    const { signal } = (this.#change = new AbortController())
    try {
      return await this.#exclusively(async () => {
        await this.#parts.reserve.refill()
        // The change would write its own intent over that of a pause which is yet to be ended.
        const intent = intentOf(this.#parts.store.state, this.id)
        if (intent?.kind === 'backup') await this.#recover(intent)
        return work(signal)
      })
    } catch (error) {
      // Whatever the error says, lack of room may be behind it, and the service has to start again.
      this.#parts.reserve.release()
      throw error
    } finally {
      this.#parts.reserve.releaseIfFull()
      this.#change = null
      this.retryNow()
    }
  }

  /** The same, but a failure is thrown only once the package is loaded again, if it can be. */
  async changeOrRecover<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const isRefused = this.#change !== null
    try {
      return await this.change(work)
    } catch (error) {
      // A recovery comes first, even if the package has stayed loaded.
      if (!isRefused) await this.#settled().then(() => this.loaded())
      throw error
    }
  }

  cancelChange(reason: CroftError): void {
    this.#change?.abort(reason)
  }

  /** Finds out whether the agent still answers. If not, it is rebuilt. */
  probe(): void {
    void this.#turns(() => this.loader.runtime?.probe().catch(() => undefined))
  }

  /** From now on nothing is loaded or started, and a change that is under way is undone. */
  beginClosing(): void {
    this.#closed = true
    clearTimeout(this.#retry ?? undefined)
    this.cancelChange(new CroftError('Cancelled', t('service.server-stopping')))
  }

  async shutdown(): Promise<void> {
    await this.#exclusively(() => this.loader.retire())
  }

  async detach(): Promise<void> {
    if (this.#change) await this.#settled()
    // A start or stop goes on without us. Waiting could take hours, and interrupting would kill it.
    await this.loader.detach()
    // A load may have got as far as a sandbox meanwhile.
    await this.#settled()
    await this.loader.detach()
  }

  async #settled(): Promise<void> {
    await this.#turns(() => undefined)
  }

  #exclusively<T>(work: () => Promise<T>): Promise<T> {
    this.#hurry()
    return this.#turns(async () => {
      if (this.#mayBeRunning) await this.#take({ name: 'attach', run: (s) => this.#attach(s) })
      return work()
    })
  }

  #hurry(): void {
    const interrupt = this.#current?.interrupt
    const reason = new CroftError('Cancelled', t('service.interrupted', { id: this.id }))
    if (interrupt) setTimeout(() => interrupt.abort(reason), GRACE).unref()
  }

  #nextStep(): Step | null {
    const { loader } = this
    const { state } = this.#parts.store
    const status = findEntry(state, this.id)?.statusInfo
    if (!status || this.#closed || this.#change) return null
    if (this.#mayBeRunning) return { name: 'attach', run: (signal) => this.#attach(signal) }
    if (this.#retry) return null

    const intent = intentOf(state, this.id)
    if (intent) return { name: 'recover', run: () => this.#recover(intent) }
    const { runtime, loss } = loader
    // Failing this step reports the loss, clears away what is left and waits before the next try.
    if (loss) return { name: 'load', run: () => Promise.reject(loss) }
    if (!runtime) return { name: 'load', run: (signal) => this.#load(signal) }

    const wanted = status.desired.main
    if (runtime.running)
      return wanted === 'running' ? null : { name: 'stop', run: () => loader.stop() }
    if (wanted === 'stopped') return null
    return { name: 'start', run: (signal) => loader.start(runtime, signal) }
  }

  async #take(step: Step): Promise<void> {
    const interrupt = new AbortController()
    this.#current = { name: step.name, interrupt }
    try {
      await step.run(interrupt.signal)
    } catch (error) {
      if (!this.#closed) await this.#fail(step, CroftError.from(error))
    } finally {
      this.#current = null
    }
  }

  async #fail(step: Step, error: CroftError): Promise<void> {
    const { loader, id } = this
    const { log, reserve } = this.#parts
    if (step.name === 'recover') reserve.release()
    else reserve.releaseIfFull()
    log.warn({ id, step: step.name, err: error }, 'a service failed')
    const delay = step.name === 'start' && loader.runtime ? MAIN_RETRY : this.#backOff.next()
    clearTimeout(this.#retry ?? undefined)
    this.#retry = setTimeout(() => {
      this.#retry = null
      this.wake()
    }, delay)
    const complain = (err: unknown): void => log.error({ id, err }, 'could not clean up a service')
    // First, so that a service is not shown as stopped while its processes still run.
    if (!loader.runtime) await loader.unload().catch(complain)
    await loader
      .setStatus((status) => {
        if (!loader.runtime?.running) markStopped(status)
        status.error = error.toWire().data
      })
      .catch(complain)
  }

  async #attach(signal: AbortSignal): Promise<void> {
    this.#mayBeRunning = false
    await this.loader.attach(signal)
  }

  async #load(signal: AbortSignal): Promise<void> {
    const admitted = Promise.withResolvers<undefined>()
    const ended = Promise.withResolvers<undefined>()
    void this.#loads(() => {
      admitted.resolve(undefined)
      return ended.promise
    })
    try {
      // The loads of others may take hours, and must not keep a change or a shutdown waiting.
      await untilAborted(admitted.promise, signal)
      if (!this.#closed) await this.loader.loadInstalled(signal)
    } finally {
      ended.resolve(undefined)
    }
  }

  /** Ends a change that a crash, or a failure of its own clean-up, has left half done. */
  async #recover(intent: Intent): Promise<void> {
    if (intent.kind === 'backup') return endPause(this.#parts, this.id)
    if (intent.kind === 'uninstall') return finishUninstall(this.#parts, this.loader, intent)
    const cause = this.loader.undoing ?? new CroftError('Cancelled', t('install.interrupted'))
    await undo(this.#parts, this.loader, cause)
  }
}
