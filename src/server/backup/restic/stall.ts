import { readFileSync } from 'node:fs'

/** What a process has done so far. */
export interface Usage {
  read: number
  written: number
  /** Hundredths of a second on a processor. */
  ticks: number
}

/** An idle restic stays far below both, and one that works passes one of them within seconds. */
const WORK = { bytes: 64 * 1024, ticks: 100 }

/** restic may give up on a read and go on with other work, but never on a write. */
const RETRY = /^(Save\(.+?\)) returned error, retrying after /
const RECOVERED = /^(.+?\)) operation successful after /

/**
 * Tells a target that has gone from one that is slow. Left to itself, restic waits for ever on a
 * silent connection, and retries a refused one for up to 15 minutes. Time is counted in calls of
 * `tick`, so that a machine which was suspended gets its full time when it wakes.
 */
export class StallWatch {
  readonly #limit: number
  /** Since when each write has been failing. Retries move data too, but are no progress. */
  readonly #failing = new Map<string, number>()
  #now = 0
  #lastWork = { at: 0, bytes: 0, ticks: 0 }
  #progress = 0

  constructor(limit: number) {
    this.#limit = limit
  }

  /** Takes a line of restic's standard error. */
  hear(line: string): void {
    const failed = RETRY.exec(line)?.[1]
    if (failed && !this.#failing.has(failed)) this.#failing.set(failed, this.#now)
    this.#failing.delete(RECOVERED.exec(line)?.[1] ?? '')
  }

  /** Takes any count that grows with the work. Skipping unchanged files shows in no other way. */
  progress(count: number): void {
    if (count !== this.#progress) this.#lastWork.at = this.#now
    this.#progress = count
  }

  /** Once a second. Returns whether to give up. Without `usage`, only failing writes count. */
  tick(usage: Usage | null): boolean {
    this.#now += 1
    const bytes = usage ? usage.read + usage.written : 0
    const ticks = usage?.ticks ?? 0
    const last = this.#lastWork
    if (!usage || bytes - last.bytes >= WORK.bytes || ticks - last.ticks >= WORK.ticks) {
      this.#lastWork = { at: this.#now, bytes, ticks }
    }
    return this.#now - Math.min(this.#lastWork.at, ...this.#failing.values()) >= this.#limit
  }
}

/** Null if the process has ended, or if the kernel keeps no such counts. */
export function usageOf(pid: number): Usage | null {
  try {
    const io = readFileSync(`/proc/${pid}/io`, 'utf8')
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8')
    const [user = 0, system = 0] = stat
      .slice(stat.lastIndexOf(')') + 2)
      .split(' ')
      .slice(11, 13)
      .map(Number)
    const count = (name: string): number => Number(new RegExp(`${name}: (\\d+)`).exec(io)?.[1])
    return { read: count('rchar'), written: count('wchar'), ticks: user + system }
  } catch {
    return null
  }
}
