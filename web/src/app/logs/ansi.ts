/* eslint-disable no-control-regex -- control characters are what this file is about */

/** A control sequence, a control string up to its terminator, or another escape. */
const ESCAPE = /\x1b(?:\[([0-?]*)[ -/]*([@-~]?)|[\]PX^_][^\x07\x1b]*(?:\x07|\x1b\\)?|[ -/]*[0-~]?)/g
const CONTROL = /[\x00-\x08\x0a-\x1f\x7f-\x9f]/g

/** Each becomes an element, and a line can hold thousands. The rest of it stays plain. */
const MAX_RUNS = 100

/** Black and white are left to the theme, in one half of which each would be invisible. */
const COLORS = [null, 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', null] as const

export interface Style {
  color: (typeof COLORS)[number]
  bold: boolean
}

export interface Run extends Style {
  text: string
}

const PLAIN: Style = { color: null, bold: false }

/** A line without its escapes. */
export function plainText(line: string): string {
  return printable(line.replace(ESCAPE, ''))
}

/** The same text, cut where its colour or weight changes. */
export function styledRuns(line: string): Run[] {
  const runs: Run[] = []
  let style = PLAIN
  let position = 0
  for (const { 0: escape, 1: parameters = '', 2: command, index } of line.matchAll(ESCAPE)) {
    if (runs.length === MAX_RUNS) {
      style = PLAIN
      break
    }
    if (index > position) runs.push({ ...style, text: printable(line.slice(position, index)) })
    if (command === 'm') style = restyled(style, parameters.split(';').map(Number))
    position = index + escape.length
  }
  return [...runs, { ...style, text: plainText(line.slice(position)) }].filter(({ text }) => text)
}

/** A terminal would write over what came before a carriage return. Here nothing is hidden. */
function printable(text: string): string {
  return text.replace(CONTROL, (control) => (control === '\r' ? ' ' : ''))
}

/** Backgrounds and colours beyond the first 16 are dropped, so that every line stays legible. */
function restyled(before: Style, codes: number[]): Style {
  let style = before
  for (let code = codes.shift(); code !== undefined; code = codes.shift()) {
    if (code === 0) style = PLAIN
    else if (code === 1 || code === 22) style = { ...style, bold: code === 1 }
    else if (code === 38 || code === 48 || code === 58) {
      const [mode, index = Infinity] = codes.splice(0, codes[0] === 2 ? 4 : 2)
      if (code === 38) style = colored(style, mode === 5 && index < 16 ? index % 8 : null)
    } else if ((code >= 30 && code <= 39) || (code >= 90 && code <= 97)) {
      style = colored(style, code % 10)
    }
  }
  return style
}

function colored(style: Style, index: number | null): Style {
  return { ...style, color: index === null ? null : (COLORS[index] ?? null) }
}
