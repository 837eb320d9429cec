import { effect, inject, Injectable, signal } from '@angular/core'
import type { FullProgress } from '#src/client/index'
import { CroftError } from '#src/core/error'
import type { Diagnosis } from '#src/server/startup/diagnosis'
import { Api } from '../api/api.ts'
import { LiveState } from '../api/live-state.ts'

const INTERVAL = 500

export type Sighting =
  | { state: 'silent' }
  | { state: 'running' }
  | { state: 'initializing'; progress: FullProgress }
  | { state: 'error'; diagnosis: Diagnosis }

/** Follows a server that does not run. There is no stream then, so it asks again and again. */
@Injectable({ providedIn: 'root' })
export class StartupWatch {
  readonly #api = inject(Api)
  readonly #latest = signal<Sighting | null>(null)

  readonly latest = this.#latest.asReadonly()

  constructor() {
    const { connected } = inject(LiveState)
    effect(() => {
      if (connected()) this.#latest.set(null)
    })
  }

  /** Until the function that it returns is called. */
  follow(onSighting: (sighting: Sighting) => Promise<void> | undefined): () => void {
    const stop = new AbortController()
    void this.#follow(onSighting, stop.signal)
    return () => stop.abort()
  }

  async #follow(onSighting: (sighting: Sighting) => unknown, signal: AbortSignal): Promise<void> {
    for (;;) {
      const sighting = await this.#look(signal).catch((error: unknown) => this.#missed(error))
      if (signal.aborted) return
      this.#latest.set(sighting)
      await onSighting(sighting)
      await new Promise((resolve) => setTimeout(resolve, INTERVAL))
    }
  }

  async #look(signal: AbortSignal): Promise<Sighting> {
    const state = await this.#api.call('state', {}, { signal })
    if (state === 'running') return { state }
    if (state === 'initializing') {
      return { state, progress: await this.#api.call('init.progress', {}, { signal }) }
    }
    const diagnosis = await this.#api.call('diagnostic.error', {}, { signal })
    return diagnosis ? { state, diagnosis } : { state: 'silent' }
  }

  #missed(error: unknown): Sighting {
    // Only a server that runs refuses plain HTTP.
    if (CroftError.from(error).kind === 'Authorization') return { state: 'running' }
    // Of a server that has exited after its failure, this is all that is left.
    const last = this.#latest()
    if (last?.state !== 'error') return { state: 'silent' }
    return { ...last, diagnosis: { ...last.diagnosis, canRetry: false } }
  }
}
