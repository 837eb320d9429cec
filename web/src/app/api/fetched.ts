import { effect, inject, signal, untracked } from '@angular/core'
import { CroftError } from '#src/core/error'
import { LiveState } from './live-state.ts'

/**
 * An answer of the server that is not in the state. It is fetched again when the connection returns
 * or what `trigger` reads changes. Unlike a `resource`, it keeps its last value all the while.
 */
export class Fetched<Value> {
  /** Null until the first answer. */
  readonly value = signal<Value | null>(null)
  readonly error = signal<CroftError | null>(null)
  readonly busy = signal(false)
  readonly #fetch: () => Promise<Value>
  #latest = 0

  constructor(fetch: () => Promise<Value>, trigger?: () => unknown) {
    this.#fetch = fetch
    const { connected } = inject(LiveState)
    effect(() => {
      trigger?.()
      // A page that is opened without a connection tries once, to have a cause to show.
      if (connected() || this.#latest === 0) untracked(() => void this.reload())
    })
  }

  /** Of several that overlap, the last one counts. */
  async reload(): Promise<void> {
    const turn = ++this.#latest
    this.busy.set(true)
    const [outcome] = await Promise.allSettled([this.#fetch()])
    if (turn !== this.#latest) return
    if (outcome.status === 'fulfilled') this.value.set(outcome.value)
    this.error.set(outcome.status === 'rejected' ? CroftError.from(outcome.reason) : null)
    this.busy.set(false)
  }
}
