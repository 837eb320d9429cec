import { createReadStream } from 'node:fs'
import { CroftError } from '../../core/error.ts'
import { MAX_FILE_SIZE } from '../../core/wireguard/sections.ts'
import { t } from './messages.ts'

/** Enough for the server to see that it is too much, even in UTF-16. */
const MAX_BYTES = 2 * MAX_FILE_SIZE + 4

/** The text of a WireGuard file. Without a name, or with `-`, it is on standard input. */
export async function readWireguardFile(file = '-'): Promise<string> {
  if (file === '-' && process.stdin.isTTY) {
    throw new CroftError('InvalidRequest', t('gateway.needs-file'))
  }
  const input: AsyncIterable<Buffer> = file === '-' ? process.stdin : createReadStream(file)
  let bytes = Buffer.alloc(0)
  try {
    for await (const chunk of input) {
      bytes = Buffer.concat([bytes, chunk])
      if (bytes.length >= MAX_BYTES) break
    }
  } catch (cause) {
    const reason = CroftError.from(cause).message
    throw new CroftError('Filesystem', t('gateway.unreadable', { file, reason }), { cause })
  }
  return decode(bytes.subarray(0, MAX_BYTES))
}

/** Only comments go beyond ASCII, so bytes of an old Windows code page can do no harm. */
function decode(bytes: Buffer): string {
  const mark = bytes.toString('hex', 0, 2)
  const encoding = mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8'
  return new TextDecoder(encoding).decode(bytes)
}
