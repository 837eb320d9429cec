import { effect, inject, signal, untracked, type Signal } from '@angular/core'
import { CroftError } from '#src/core/error'
import { LiveState } from './live-state.ts'

const PAUSE = 2000

/**
 * Does `work` while the calling component lives and the page is connected: at once, and again a
 * moment after each time that it ends. It calls `working` once it has got through. Returns why it
 * has failed since, unless that was the connection, for which there is the banner.
 */
export function whileConnected(
  work: (signal: AbortSignal, working: () => void) => Promise<void>,
): Signal<CroftError | null> {
  const { connected } = inject(LiveState)
  const failure = signal<CroftError | null>(null)

  async function repeat(stopped: AbortSignal): Promise<void> {
    while (!stopped.aborted) {
      await work(stopped, () => failure.set(null)).catch((cause: unknown) => {
        const error = CroftError.from(cause)
        if (!stopped.aborted && !isOutage(error)) failure.set(error)
      })
      await new Promise((resolve) => setTimeout(resolve, PAUSE))
    }
  }

  effect((onCleanup) => {
    if (!connected()) return
    const stop = new AbortController()
    onCleanup(() => stop.abort())
    untracked(() => void repeat(stop.signal))
  })
  return failure.asReadonly()
}

/** A server that is stopping cancels its streams. */
export function isOutage({ kind }: CroftError): boolean {
  return kind === 'Network' || kind === 'Cancelled'
}
