import { computed, signal } from '@angular/core'
import { Operation } from '../ui/operation.ts'
import { LogLines } from './log-lines.ts'
import { PAGE_LINES, type LogSource } from './log-source.ts'

const FIRST_LINES = 1000

/** What the page holds of a log: the last lines, all that follow, and older ones when asked. */
export class LogFeed {
  readonly lines = signal(LogLines.EMPTY)
  readonly loaded = signal(false)
  readonly live = signal(false)
  readonly loadingOlder = new Operation()

  readonly #source: LogSource
  /** Where reading backward has last ended, and why. */
  readonly #stop = signal<{ cursor: string; reason: 'none' | 'no-room' } | null>(null)
  #endCursor: string | null = null

  /** Whether there are lines before those that are held. */
  readonly older = computed(() => {
    const [cursor, stop] = [this.lines().startCursor, this.#stop()]
    if (cursor === null) return 'none'
    return cursor === stop?.cursor ? stop.reason : 'maybe'
  })

  constructor(source: LogSource) {
    this.#source = source
  }

  /** Goes on after the last line that is held, until the stream ends. */
  async follow(signal: AbortSignal, working: () => void): Promise<void> {
    if (!this.loaded()) {
      this.#append(await this.#source.page({ limit: FIRST_LINES }, signal))
      this.loaded.set(true)
    }
    const batches = await this.#source.follow(this.#endCursor, signal)
    working()
    this.loadingOlder.error.set(null)
    this.live.set(true)
    try {
      for await (const batch of batches) this.#append(batch)
    } finally {
      this.live.set(false)
    }
  }

  async loadOlder(): Promise<void> {
    const cursor = this.lines().startCursor
    if (cursor === null || this.older() !== 'maybe') return
    await this.loadingOlder.run(async () => {
      const query = { cursor, before: true, limit: PAGE_LINES }
      const { entries, startCursor } = await this.#source.page(query)
      if (entries.length === 0 || startCursor === null) {
        return this.#stop.set({ cursor, reason: 'none' })
      }
      // If new lines have pushed old ones out meanwhile, these would leave a gap.
      const joins = this.lines().startCursor === cursor
      const longer = joins && this.lines().prepend({ entries, startCursor })
      if (longer) this.lines.set(longer)
      else this.#stop.set({ cursor: this.lines().startCursor ?? cursor, reason: 'no-room' })
    })
  }

  #append({ entries, startCursor, endCursor }: Awaited<ReturnType<LogSource['page']>>): void {
    if (entries.length === 0 || startCursor === null) return
    this.lines.update((lines) => lines.append({ entries, startCursor }))
    this.#endCursor = endCursor
    // Few lines may be all there are, and then no older ones should be offered.
    if (this.lines().length < FIRST_LINES) void this.loadOlder()
  }
}
