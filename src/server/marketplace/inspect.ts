import { once } from 'node:events'
import type { WebSocket } from 'ws'
import { CroftError } from '../../core/error.ts'
import type { ByteSource } from '../../package/archive/source.ts'
import type { Extent } from '../../package/contents.ts'
import { UPLOAD_STALL } from '../api/limits.ts'
import { admit, hasOtherSigner } from '../services/admission.ts'
import type { StateStore } from '../state/model.ts'
import { listingOf, type Listing } from './listing.ts'
import { t } from './messages.ts'

/** Within the limit on a WebSocket message. */
const MAX_READ = 512 * 1024

export interface Inspection extends Listing {
  instructions: string | null
  /** Whether installing it needs `trustNewKey`. */
  newKey: boolean
  /** The versions that it stands in for, which `package.impact` takes. */
  satisfies: string[]
}

/** What the server sends on the stream of `package.inspect`. */
export type InspectFrame = { read: Extent } | { package: Inspection }

/** Tells a client what the package file that it has is, by asking for the few parts that say so. */
export async function inspect(store: StateStore, ws: WebSocket): Promise<void> {
  const { previewPackage } = await import('../../package/preview.ts')
  const preview = await previewPackage(clientFile(ws))
  admit(store.state, preview, { trustNewKey: true })
  const inspection = {
    ...listingOf({ ...preview, categories: [] }, (id) => preview.dependencies.get(id)),
    instructions: preview.instructions,
    newKey: hasOtherSigner(store.state, preview),
    satisfies: preview.manifest.satisfies,
  }
  send(ws, { package: inspection })
  ws.close(1000)
}

function clientFile(ws: WebSocket): ByteSource {
  const closed = new AbortController()
  ws.once('close', () => closed.abort())

  async function ask(extent: Extent): Promise<Buffer> {
    send(ws, { read: extent })
    const signal = AbortSignal.any([closed.signal, AbortSignal.timeout(UPLOAD_STALL)])
    const [bytes, isBinary] = (await once(ws, 'message', { signal }).catch(() => [])) as unknown[]
    if (isBinary && Buffer.isBuffer(bytes) && bytes.length <= extent.size) return bytes
    throw new CroftError('InvalidRequest', t('inspect.no-bytes'))
  }

  return {
    async read(buffer, position) {
      let filled = 0
      while (filled < buffer.length) {
        const size = Math.min(MAX_READ, buffer.length - filled)
        const copied = (await ask({ offset: position + filled, size })).copy(buffer, filled)
        filled += copied
        if (copied < size) break
      }
      return buffer.subarray(0, filled)
    },
  }
}

function send(ws: WebSocket, frame: InspectFrame): void {
  ws.send(JSON.stringify(frame))
}
