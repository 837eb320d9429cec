import type { LogEntry } from '#src/client/index'
import { plainText } from './ansi.ts'

export const MAX_LINES = 200_000
export const MAX_CHARACTERS = 12_000_000
const CHUNK_LINES = 1000
const CHUNK_CHARACTERS = 500_000

export interface Line extends LogEntry {
  /** One more than that of the line before. It stays while lines come and go at either end. */
  id: number
}

interface Page {
  entries: readonly LogEntry[]
  startCursor: string
}

/** Lines leave by the chunk, because only where one starts is there a cursor to get them back. */
interface Chunk extends Page {
  first: number
  characters: number
}

/** An unbroken stretch of a log, of bounded size. It never changes; adding lines gives a new one. */
export class LogLines {
  static readonly EMPTY = new LogLines([])

  /** The id of the first line, and the one that the next line will get. */
  readonly first: number
  readonly end: number
  readonly #chunks: readonly Chunk[]

  private constructor(chunks: readonly Chunk[]) {
    const last = chunks.at(-1)
    this.first = chunks[0]?.first ?? 0
    this.end = last ? last.first + last.entries.length : 0
    this.#chunks = chunks
  }

  get length(): number {
    return this.end - this.first
  }

  get startCursor(): string | null {
    return this.#chunks[0]?.startCursor ?? null
  }

  /** The oldest lines give way. */
  append(page: Page): LogLines {
    const chunks = [...this.#chunks]
    const added = chunkOf(page, this.end)
    const last = chunks.at(-1)
    if (last && last.entries.length < CHUNK_LINES && last.characters < CHUNK_CHARACTERS) {
      const entries = [...last.entries, ...added.entries]
      chunks.splice(-1, 1, { ...last, entries, characters: last.characters + added.characters })
    } else {
      chunks.push(added)
    }
    while (!fit(chunks)) chunks.shift()
    return new LogLines(chunks)
  }

  /** Null if there is no room. */
  prepend(page: Page): LogLines | null {
    const chunks = [chunkOf(page, this.first - page.entries.length), ...this.#chunks]
    return fit(chunks) ? new LogLines(chunks) : null
  }

  /** The lines with ids from `from` up to `to`. */
  between(from: number, to: number): Line[] {
    return this.#chunks.flatMap(({ entries, first }) => {
      const start = Math.max(from - first, 0)
      const within = entries.slice(start, Math.max(to - first, 0))
      return within.map((entry, index) => ({ ...entry, id: first + start + index }))
    })
  }

  /** Gives the ids of the lines that match, and looks at each chunk only once. */
  static finder(pattern: RegExp): (lines: LogLines) => number[] {
    const known = new WeakMap<Chunk, number[]>()
    return (lines) =>
      lines.#chunks.flatMap((chunk) => {
        const ids = known.get(chunk) ?? matchesIn(chunk, pattern)
        known.set(chunk, ids)
        return ids
      })
  }
}

function chunkOf({ entries, startCursor }: Page, first: number): Chunk {
  const characters = entries.reduce((sum, { message }) => sum + message.length, 0)
  return { entries, startCursor, first, characters }
}

function fit(chunks: readonly Chunk[]): boolean {
  const lines = chunks.reduce((sum, { entries }) => sum + entries.length, 0)
  const characters = chunks.reduce((sum, chunk) => sum + chunk.characters, 0)
  return lines <= MAX_LINES && characters <= MAX_CHARACTERS
}

function matchesIn({ entries, first }: Chunk, pattern: RegExp): number[] {
  return entries.flatMap(({ message }, index) =>
    plainText(message).search(pattern) < 0 ? [] : first + index,
  )
}
