import type { Parts } from '../parts.ts'
import { dropExpired } from './kept.ts'

/** A timer set for the day itself would miss a clock that is corrected, or a machine that sleeps. */
const INTERVAL = 10 * 60_000

/** Frees the room of what has expired: now, since the server may have been off, and from now on. */
export function watchExpiry(parts: Pick<Parts, 'paths' | 'store' | 'log'>): Disposable {
  let busy = false
  const look = (): void => {
    if (busy) return
    busy = true
    void dropExpired(parts)
      .catch((err: unknown) => parts.log.warn({ err }, 'could not remove expired data'))
      .finally(() => (busy = false))
  }
  look()
  return setInterval(look, INTERVAL).unref()
}
