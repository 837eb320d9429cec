import { setTimeout as delay } from 'node:timers/promises'
import { failure } from '../restic/failure.ts'
import type { Place } from './place.ts'

const LOOK_INTERVAL = 250

interface Handle extends AsyncDisposable {
  /** Empty for a folder that is gone. */
  list(subfolder: string): Promise<string[]>
}

/**
 * A repository's folder, kept open and in view while restic writes to it. If it is deleted, restic
 * retries for many minutes. If it is emptied, restic makes its folders anew and reports success.
 */
export class HeldFolder implements AsyncDisposable {
  readonly #place: Place
  readonly #handle: Handle
  readonly #lost = new AbortController()
  readonly #released = new AbortController()

  constructor(place: Place, handle: Handle) {
    this.#place = place
    this.#handle = handle
    void this.#watch()
  }

  /** Aborts when the repository is no longer in it. */
  get lost(): AbortSignal {
    return this.#lost.signal
  }

  /** Their ids. Like restic, this still reaches a drive that has been unmounted meanwhile. */
  async snapshots(): Promise<string[]> {
    await this.#look()
    this.lost.throwIfAborted()
    return this.#handle.list('snapshots')
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#released.abort()
    await this.#handle[Symbol.asyncDispose]()
  }

  async #watch(): Promise<void> {
    const { signal } = this.#released
    while (await delay(LOOK_INTERVAL, true, { signal }).catch(() => false)) {
      // Of a drive that is failing, restic has more to say.
      await this.#look().catch(() => undefined)
    }
  }

  async #look(): Promise<void> {
    const names = await this.#handle.list('')
    if (!names.includes('config')) this.#lost.abort(failure('missing', this.#place))
  }
}
