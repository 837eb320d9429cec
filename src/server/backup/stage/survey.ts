import { isUtf8 } from 'node:buffer'
import { createHash } from 'node:crypto'
import { CroftError } from '../../../core/error.ts'
import { t } from '../messages.ts'
import { runConfined } from './confined.ts'
import { MAX_REPAIRS, type Repairs } from './repair.ts'

/** A file with less than this in holes is not worth making sparse again. */
const SMALLEST_HOLE = 64 * 1024
const BLOCK = 512

export interface Survey {
  /** Regular files, each name counted. */
  files: number
  /** Without holes. */
  bytes: number
  repairs: Repairs
}

/** Walks a folder below `root`, and notes what a restore must find there again. */
export async function survey(root: string, folder: string, signal: AbortSignal): Promise<Survey> {
  const found: Survey = { files: 0, bytes: 0, repairs: { sparse: [], links: [] } }
  const { sparse, links } = found.repairs
  const onEntry = ([facts = '', path = '', target = '']: string[]): void => {
    const [type, size, blocks] = facts.split(' ')
    if (type === 'l' && !isUtf8(bytesOf(target)) && links.length <= MAX_REPAIRS) {
      links.push({ path: base64(path), target: base64(target) })
    }
    if (type !== 'f') return
    const hole = Math.max(0, Number(size) - Number(blocks) * BLOCK)
    const isSparse = hole >= SMALLEST_HOLE
    if (isSparse && sparse.length < MAX_REPAIRS) sparse.push(base64(path))
    found.files += 1
    found.bytes += Number(size) - (isSparse ? hole : 0)
  }
  const find = ['find', folder, '-printf', String.raw`%y %s %b\0%P\0%l\0`] as const
  await runConfined(root, find, { signal, onStdout: entriesOf(3, onEntry) })
  if (links.length <= MAX_REPAIRS) return found
  throw new CroftError('Backup', t('stage.too-many-odd-links', { limit: MAX_REPAIRS }))
}

/** Changes when any file in the folder is written to, or is given another owner or mode. */
export async function fingerprint(
  root: string,
  folder: string,
  signal: AbortSignal,
): Promise<string> {
  const hash = createHash('sha256')
  const find = ['find', folder, '-type', 'f', '-printf', String.raw`%i %s %T@ %m %U %G\n`] as const
  await runConfined(root, find, { signal, onStdout: (chunk) => hash.update(chunk) })
  return hash.digest('hex')
}

/** Splits a stream into entries of `width` fields. Latin-1 keeps each byte of a name as it is. */
function entriesOf(width: number, onEntry: (fields: string[]) => void): (chunk: Buffer) => void {
  let rest = ''
  return (chunk) => {
    const fields = (rest + chunk.toString('latin1')).split('\0')
    let next = 0
    for (; next + width < fields.length; next += width) onEntry(fields.slice(next, next + width))
    rest = fields.slice(next).join('\0')
  }
}

const bytesOf = (text: string): Buffer => Buffer.from(text, 'latin1')
const base64 = (text: string): string => bytesOf(text).toString('base64')
