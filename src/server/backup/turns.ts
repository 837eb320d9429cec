import { untilAborted } from '../../core/abort.ts'

/** Lets one holder at a time have each key, in the order of asking. */
export class Turns {
  readonly #last = new Map<string, Promise<unknown>>()

  /** Whoever gives up waiting loses their place, and keeps nobody else waiting. */
  async take(key: string, signal: AbortSignal): Promise<Disposable> {
    const before = this.#last.get(key) ?? Promise.resolve()
    const done = Promise.withResolvers<undefined>()
    const last = Promise.all([before, done.promise]).then(() => {
      if (this.#last.get(key) === last) this.#last.delete(key)
    })
    this.#last.set(key, last)

    using undo = new DisposableStack()
    undo.defer(() => done.resolve(undefined))
    await untilAborted(before, signal)
    signal.throwIfAborted()
    return undo.move()
  }
}
