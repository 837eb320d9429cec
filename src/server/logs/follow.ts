import { setTimeout } from 'node:timers/promises'
import { cursorOf, type Position } from './cursor.ts'
import { linesAfter, type LogEntry } from './lines.ts'
import { takeLines } from './page.ts'

/** Polling needs no folder to exist yet, and no inotify watch, of which services may leave none. */
const POLL_INTERVAL = 100
const BATCH = 1000

/** Lines that follow each other. A reader that has them goes on from `endCursor`. */
export interface LogBatch {
  entries: LogEntry[]
  startCursor: string
  endCursor: string
}

/**
 * Yields the entries from `from` on, in batches, until `signal` aborts. It reads only when asked
 * for more, so a slow reader holds one batch in memory and no file open.
 */
export async function* follow(
  directory: string,
  from: Position,
  signal: AbortSignal,
): AsyncGenerator<LogBatch> {
  let position = from
  while (!signal.aborted) {
    const lines = await takeLines(linesAfter(directory, position), BATCH)
    const last = lines.at(-1)
    if (last) {
      const entries = lines.map((line) => line.entry)
      yield { entries, startCursor: cursorOf(position), endCursor: cursorOf(last.end) }
      position = last.end
    }
    // Also after a short batch, so that a steady trickle does not become a batch a line.
    if (lines.length < BATCH) await setTimeout(POLL_INTERVAL)
  }
}
