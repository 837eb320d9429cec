import { CroftError } from '#src/core/error'
import type { InspectFrame, Inspection } from '#src/server/marketplace/inspect'
import type { Api } from '../api/api.ts'
import { t } from './sideload-messages.ts'

/** Has the server tell what a package file is. It asks for the few parts that say so. */
export async function inspectFile(api: Api, file: File, signal: AbortSignal): Promise<Inspection> {
  const channel = await api.open(await api.call('package.inspect', {}, { signal }), { signal })
  for await (const text of channel) {
    const frame = JSON.parse(String(text)) as InspectFrame
    if ('package' in frame) return frame.package
    const { offset, size } = frame.read
    await channel.send(await bytesOf(file.slice(offset, offset + size)))
  }
  throw new CroftError('Cancelled', t('sideload.interrupted'))
}

/** A folder can be dropped too, and a file can be changed or removed after it was chosen. */
async function bytesOf(part: Blob): Promise<Uint8Array> {
  try {
    return new Uint8Array(await part.arrayBuffer())
  } catch (cause) {
    throw new CroftError('Filesystem', t('sideload.unreadable'), { cause })
  }
}
