import { hash } from 'node:crypto'
import { isIPv6 } from 'node:net'
import { CroftError } from '../../../core/error.ts'
import { t } from './messages.ts'

/** Puts `content` in a file beside the config, and returns the name to refer to it by. */
export type AddFile = (extension: 'pem' | 'http' | 'html' | 'acl', content: string) => string

/** Has no space, quote, comma, brace, `#`, `$`, `%` or backslash, and cannot pass for a flag. */
const WORD = /^[\w:][\w:./+-]{0,63}$/
const HOST_NAME = /^\w[\w.-]{0,252}$/

/** The Host header in lower case, without its port or a final dot. */
export const HOST = `'req.fhdr(host),lower,regsub("[.]?(:[0-9]*)?$",)'`

/** Lets a value into the config only if HAProxy can read it as nothing but itself. */
export function word(value: string | number): string {
  const text = String(value)
  if (WORD.test(text)) return text
  throw invalidValue(text)
}

/** Like `word`, for a host name or an IP address as it stands in a URL. */
export function hostWord(name: string): string {
  if (isIPv6(name)) return `[${word(name)}]`
  if (HOST_NAME.test(name)) return name.toLowerCase()
  throw invalidValue(name)
}

export function digestOf(text: string): string {
  return hash('sha256', text).slice(0, 24)
}

export function invalidValue(value: string | number): CroftError {
  const shown = JSON.stringify(String(value).slice(0, 100))
  return new CroftError('Network', t('edge.invalid-value', { value: shown }))
}

export function section(title: string, lines: readonly string[]): string {
  return [title, ...lines.map((line) => `  ${line}`), ''].join('\n')
}
