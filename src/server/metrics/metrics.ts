import type { Logger } from 'pino'
import type { WebSocket } from 'ws'
import type { MetricsSample } from './sample.ts'

export const WATCHED_INTERVAL = 2000
export const IDLE_INTERVAL = 15_000
export const HISTORY_SPAN = 5 * 60_000
/** A sample serves every caller for this long, which also bounds how many the history holds. */
const FRESH_FOR = 1000
const MAX_BATCH = 60

interface Source {
  sample(): Promise<MetricsSample>
}

/** `at` is on the monotonic clock. */
interface Kept {
  at: number
  sample: MetricsSample
}

/** Takes samples, seldom while nobody looks, and keeps those of the last minutes. */
export class Metrics implements Disposable {
  readonly #source: Source
  readonly #log: Logger
  readonly #followers = new Set<() => void>()
  #history: Kept[] = []
  #sampling: Promise<MetricsSample> | null = null
  #timer: NodeJS.Timeout | undefined
  #disposed = false

  constructor(source: Source, log: Logger) {
    this.#source = source
    this.#log = log
    this.#schedule()
  }

  current(): Promise<MetricsSample> {
    const last = this.#history.at(-1)
    if (last && performance.now() - last.at < FRESH_FOR) return Promise.resolve(last.sample)
    return (this.#sampling ??= this.#sample().finally(() => (this.#sampling = null)))
  }

  /**
   * Sends the history and then each new sample, as arrays. One frame is under way at a time, and the
   * next is cut from the history, so a slow reader costs no memory; it misses what has expired.
   */
  stream(ws: Pick<WebSocket, 'send' | 'once'>): void {
    let sentUpTo = -Infinity
    let sending = false
    const send = (): void => {
      const batch = this.#history.filter(({ at }) => at > sentUpTo).slice(0, MAX_BATCH)
      const last = batch.at(-1)
      if (sending || !last) return
      sending = true
      sentUpTo = last.at
      ws.send(JSON.stringify(batch.map(({ sample }) => sample)), (error) => {
        sending = false
        if (!error) send()
      })
    }
    this.#followers.add(send)
    ws.once('close', () => this.#followers.delete(send))
    if (this.#followers.size === 1) this.#schedule()
    send()
  }

  [Symbol.dispose](): void {
    this.#disposed = true
    clearTimeout(this.#timer)
  }

  async #sample(): Promise<MetricsSample> {
    const sample = await this.#source.sample()
    const at = performance.now()
    this.#history = [...this.#history.filter((kept) => at - kept.at < HISTORY_SPAN), { at, sample }]
    for (const send of this.#followers) send()
    return sample
  }

  #schedule(): void {
    clearTimeout(this.#timer)
    if (this.#disposed) return
    const interval = this.#followers.size > 0 ? WATCHED_INTERVAL : IDLE_INTERVAL
    this.#timer = setTimeout(() => {
      void this.current()
        .catch((err: unknown) => this.#log.debug({ err }, 'could not take a sample'))
        .then(() => this.#schedule())
    }, interval).unref()
  }
}
