import { computed, linkedSignal, signal } from '@angular/core'
import { LogLines } from './log-lines.ts'
import { patternFor } from './search.ts'

/** The lines that match what was typed, and which of them is looked at. */
export class LogSearch {
  readonly query = signal('')
  readonly pattern = computed(() => patternFor(this.query()))

  readonly #lines: () => LogLines
  readonly #finder = computed(() => {
    const pattern = this.pattern()
    return pattern && LogLines.finder(pattern)
  })

  /** Ids of lines, oldest first. */
  readonly matches = computed(() => this.#finder()?.(this.#lines()) ?? [])

  /** A search begins at the newest match, and stays there while more arrive. */
  readonly current = linkedSignal<{ query: string; matches: number[] }, number | null>({
    source: () => ({ query: this.query(), matches: this.matches() }),
    computation: ({ query, matches }, previous) => {
      const id = previous?.source.query === query ? previous.value : null
      return id !== null && matches.includes(id) ? id : (matches.at(-1) ?? null)
    },
  })

  readonly index = computed(() => this.matches().indexOf(this.current() ?? NaN))

  constructor(lines: () => LogLines) {
    this.#lines = lines
  }

  /** Past either end it goes on at the other. */
  step(by: 1 | -1): void {
    const matches = this.matches()
    this.current.set(matches.at((this.index() + by) % matches.length) ?? null)
  }
}
