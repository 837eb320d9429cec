import { t } from './messages.ts'

/** Far more than any WireGuard file, and little enough to put in a text field. */
const MAX_SIZE = 256 * 1024

/** The text of a chosen file. Windows saves UTF-16 too, with a mark that says so. */
export async function readText(file: File): Promise<string> {
  const refusal = new Error(t('import.not-text', { name: file.name }))
  if (file.size > MAX_SIZE) throw refusal
  const bytes = new Uint8Array(await file.arrayBuffer())
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes)
  if (text.includes('\0')) throw refusal
  return text
}

function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff && second === 0xfe) return 'utf-16le'
  return first === 0xfe && second === 0xff ? 'utf-16be' : 'utf-8'
}
