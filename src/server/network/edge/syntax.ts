import { CroftError } from '../../../core/error.ts'
import { t } from './messages.ts'

/** Puts `content` in a file beside the config, and returns the name to refer to it by. */
export type AddFile = (extension: 'pem' | 'http' | 'html', content: string) => string

/** Has no space, quote, comma, brace, `#`, `$`, `%` or backslash, and cannot pass for a flag. */
const WORD = /^[\w:][\w:./+-]{0,63}$/

/** Lets a value into the config only if HAProxy can read it as nothing but itself. */
export function word(value: string | number): string {
  const text = String(value)
  if (WORD.test(text)) return text
  throw invalidValue(text)
}

export function invalidValue(value: string | number): CroftError {
  const shown = JSON.stringify(String(value).slice(0, 100))
  return new CroftError('Network', t('edge.invalid-value', { value: shown }))
}

export function section(title: string, lines: readonly string[]): string {
  return [title, ...lines.map((line) => `  ${line}`), ''].join('\n')
}
