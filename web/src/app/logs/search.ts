import { styledRuns, type Run } from './ansi.ts'

/** Each becomes an element, and one letter can match thousands of times in a line. */
const MAX_MARKS = 100

export interface Piece extends Run {
  marked: boolean
}

/** Finds `query` as it is typed, in either case. Null for no search. */
export function patternFor(query: string): RegExp | null {
  return query === '' ? null : new RegExp(query.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&'), 'giu')
}

/** A line as it is shown: cut at changes of style and around matches, which may span those. */
export function piecesOf(line: string, pattern: RegExp | null): Piece[] {
  const runs = styledRuns(line)
  const edges = pattern ? edgesOfMatches(runs.map(({ text }) => text).join(''), pattern) : []
  const pieces: Piece[] = []
  let position = 0
  let passed = 0
  for (const run of runs) {
    const [start, end] = [position, position + run.text.length]
    while (position < end) {
      while ((edges[passed] ?? Infinity) <= position) passed++
      const next = Math.min(edges[passed] ?? end, end)
      const text = run.text.slice(position - start, next - start)
      pieces.push({ ...run, text, marked: passed % 2 === 1 })
      position = next
    }
  }
  return pieces
}

/** Where matches begin and end, in turn. */
function edgesOfMatches(text: string, pattern: RegExp): number[] {
  const edges: number[] = []
  for (const { 0: match, index } of text.matchAll(pattern)) {
    if (edges.push(index, index + match.length) === 2 * MAX_MARKS) break
  }
  return edges
}
