import { rmSync, statfsSync, statSync } from 'node:fs'
import { run } from '../core/run.ts'
import type { Paths } from './paths.ts'

const MIB = 1024 * 1024
/** Enough to write the state, and to make the layers and logs of a few sandboxes. */
const SIZE = 32 * MIB
/** With less than this free, a service may fail to start. */
const FULL = 16 * MIB
/** With less than this free, the reserve would itself fill the disk. */
const ROOMY = SIZE + 2 * FULL
const REFILL_INTERVAL = 10_000

/**
 * A file that holds some room on the disk. Starting a service writes, so one that was stopped for a
 * change could not come back from a full disk without it. Nothing here throws.
 */
export class Reserve implements AsyncDisposable {
  readonly #paths: Pick<Paths, 'data' | 'reserve'>
  #timer: NodeJS.Timeout | undefined
  #filling: Promise<void> | null = null
  #closed = false

  private constructor(paths: Pick<Paths, 'data' | 'reserve'>) {
    this.#paths = paths
  }

  static async open(paths: Pick<Paths, 'data' | 'reserve'>): Promise<Reserve> {
    const reserve = new Reserve(paths)
    reserve.releaseIfFull()
    await reserve.refill()
    return reserve
  }

  /** Gives the room up, until there is plenty again. */
  release(): void {
    this.#remove()
    this.#fillLater()
  }

  releaseIfFull(): void {
    if (this.#free() < FULL) this.release()
  }

  /** Takes the room again, if there is plenty. */
  refill(): Promise<void> {
    return (this.#filling ??= this.#fill().finally(() => (this.#filling = null)))
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#closed = true
    clearTimeout(this.#timer)
    await this.#filling
  }

  async #fill(): Promise<void> {
    const { reserve } = this.#paths
    try {
      if (statSync(reserve, { throwIfNoEntry: false })?.size === SIZE) return
      if (this.#free() < ROOMY) this.#fillLater()
      else await run(['fallocate', '--posix', '--length', String(SIZE), reserve])
    } catch {
      this.release()
    }
  }

  #fillLater(): void {
    clearTimeout(this.#timer)
    if (this.#closed) return
    this.#timer = setTimeout(() => void this.refill(), REFILL_INTERVAL).unref()
  }

  #remove(): void {
    try {
      rmSync(this.#paths.reserve, { force: true })
    } catch {
      // A disk that refuses this has a fault which more room would not mend.
    }
  }

  #free(): number {
    try {
      const { bavail, bsize } = statfsSync(this.#paths.data)
      return bavail * bsize
    } catch {
      return 0
    }
  }
}
