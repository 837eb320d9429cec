import { expect, test } from 'vitest'
import { plainText } from './ansi.ts'
import { patternFor, piecesOf } from './search.ts'

/** Pieces as `colour:text`, with `*` for bold and brackets around a match. */
const shown = (line: string, query = '') =>
  piecesOf(line, patternFor(query)).map(
    ({ color, bold, marked, text }) =>
      `${color ? `${color}:` : ''}${bold ? '*' : ''}${marked ? `[${text}]` : text}`,
  )

test.each([
  ['\x1b[1;31mbad\x1b[22m news\x1b[m.', ['red:*bad', 'red: news', '.']],
  ['\x1b[92mok\x1b[39m then', ['green:ok', ' then']],
  ['\x1b[38;5;4ma\x1b[38;2;31;1;32mb\x1b[48;5;31mc', ['blue:a', 'b', 'c']],
  ['\x1b[30;40;8mnot hidden', ['not hidden']],
])('colours %j', (line, pieces) => {
  expect(shown(line)).toEqual(pieces)
})

test.each([
  ['\x1b[2K\x1b[?25lcleared\x1b(B', 'cleared'],
  ['\x1b]0;title\x07a \x1b]8;;https://example.com\x1b\\link\x1b]8;;\x1b\\', 'a link'],
  ['10%\r20%\x00\x08\x9b\tdone', '10% 20%\tdone'],
  ['cut short\x1b[3', 'cut short'],
  ['cut shorter\x1b', 'cut shorter'],
])('leaves no litter of %j', (line, text) => {
  expect(plainText(line)).toBe(text)
  expect(shown(line).join('')).toBe(text)
})

test('marks matches in either case, also across a change of colour', () => {
  expect(shown('an \x1b[31mERR\x1b[0mor, error', 'error')).toEqual([
    'an ',
    'red:[ERR]',
    '[or]',
    ', ',
    '[error]',
  ])
})

test('takes a query as it is typed', () => {
  expect(shown('a.*(b- axb', '.*(b-')).toEqual(['a', '[.*(b-]', ' axb'])
})

test('cuts a line into few pieces whatever it holds, and keeps all of its text', () => {
  const pieces = piecesOf('\x1b[31mx\x1b[32my'.repeat(1300), patternFor('x'))
  expect(pieces.length).toBeLessThanOrEqual(301)
  expect(pieces.map(({ text }) => text).join('')).toBe('xy'.repeat(1300))
})
