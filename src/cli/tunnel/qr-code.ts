import { renderUnicodeCompact } from 'uqr'

const WHITE_ON_BLACK = '\x1b[97;40m'
const PLAIN = '\x1b[0m'

/** The blocks stand for the code's light parts, which on a light terminal would be a negative. */
export function qrCode(text: string, { colour }: { colour: boolean }): string {
  const lines = renderUnicodeCompact(text, { border: 2 }).split('\n')
  return lines.map((line) => `${colour ? WHITE_ON_BLACK + line + PLAIN : line}\n`).join('')
}
