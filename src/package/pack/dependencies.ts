import { open } from 'node:fs/promises'
import { join, resolve } from 'node:path'
import { z } from 'zod'
import { CroftError } from '../../core/error.ts'
import { localize } from '../../core/i18n/locale.ts'
import { readArchive } from '../archive/read.ts'
import { FileSource, type ByteSource } from '../archive/source.ts'
import { Spool } from '../archive/spool.ts'
import { checkEntrySize } from '../archive/verify.ts'
import type { Content } from '../archive/write.ts'
import { checkFields } from '../decode.ts'
import { readIcon, readManifest } from '../entries.ts'
import { ICON_EXTENSIONS, iconExtension, iconExtensionOfType, type Icon } from '../icon.ts'
import { dependencyFolder, ENTRY_LIMITS, requireIcon } from '../layout.ts'
import { LocalizedText, type Manifest } from '../manifest.ts'
import { readIconFile } from './folder.ts'
import type { PackJob } from './job.ts'
import { t } from './messages.ts'

const DOWNLOAD_TIMEOUT = 20_000
const REMOTE = /^https?:\/\//i

const Declared = z.object({
  metadata: z.object({ title: LocalizedText, icon: z.string().nullish() }).nullish(),
  s9pk: z.string().nullish(),
})

interface Looks {
  title: string
  icon: Icon | null
}

type Job = PackJob & { download: boolean }

/** The title and icon by which each dependency is shown before it is installed. */
export async function dependencyEntries(
  manifest: Manifest,
  job: Job,
): Promise<Map<string, Content>> {
  const entries = new Map<string, Content>()
  for (const [id, dependency] of Object.entries(manifest.dependencies)) {
    const looks = await looksOf(id, checkFields(Declared, dependency, `dependencies.${id}`), job)
    if (looks === null) continue
    const { title, icon } = looks
    entries.set(`${dependencyFolder(id)}metadata.json`, Buffer.from(JSON.stringify({ title })))
    if (icon) entries.set(`${dependencyFolder(id)}icon.${icon.extension}`, icon.bytes)
  }
  return entries
}

async function looksOf(
  id: string,
  { metadata, s9pk }: z.output<typeof Declared>,
  job: Job,
): Promise<Looks | null> {
  if (metadata) {
    const icon = metadata.icon ? await iconAt(metadata.icon, job) : null
    return { title: localize(metadata.title, 'en_US'), icon }
  }
  if (!s9pk) return null
  if (!REMOTE.test(s9pk)) {
    await using source = await FileSource.open(resolve(job.folder, s9pk))
    return await looksOfPackage(source)
  }
  return download(s9pk, job, async (body) => {
    // What is needed comes before the images, so those are never downloaded.
    await using file = await open(join(job.scratch, `dependency-${id}.s9pk`), 'w+')
    using source = new Spool(body, file)
    return await looksOfPackage(source)
  })
}

async function looksOfPackage(source: ByteSource): Promise<Looks> {
  const archive = await readArchive(source)
  const { title } = await readManifest(source, archive)
  return { title, icon: await readIcon(source, requireIcon(archive)) }
}

function iconAt(location: string, job: Job): Promise<Icon | null> {
  if (!REMOTE.test(location) && !location.startsWith('data:')) {
    return readIconFile(resolve(job.folder, location))
  }
  return download(location, job, async (body, { headers }) => {
    const extension =
      iconExtensionOfType(headers.get('content-type') ?? '') ??
      iconExtension(new URL(location).pathname)
    if (extension === undefined) {
      const params = { path: shortened(location), extensions: ICON_EXTENSIONS.join(', ') }
      throw new CroftError('Pack', t('pack.not-an-icon', params))
    }
    const chunks = []
    let size = 0
    for await (const chunk of body) {
      size += chunk.length
      checkEntrySize({ path: shortened(location), size }, ENTRY_LIMITS.icon)
      chunks.push(chunk)
    }
    return { extension, bytes: Buffer.concat(chunks) }
  })
}

/** These are only for display, so a site that is down costs an icon and not the package. */
async function download<Result>(
  url: string,
  job: Job,
  read: (body: AsyncIterable<Uint8Array>, response: Response) => Promise<Result>,
): Promise<Result | null> {
  if (!job.download && REMOTE.test(url)) return null
  job.step(t('pack.downloading', { url: shortened(url) }))
  const finished = new AbortController()
  const limits = [finished.signal, AbortSignal.timeout(DOWNLOAD_TIMEOUT)]
  try {
    const signal = AbortSignal.any(job.signal ? [...limits, job.signal] : limits)
    const response = await fetch(url, { signal })
    if (!response.ok || !response.body) throw new CroftError('Network', `HTTP ${response.status}`)
    return await read(response.body, response)
  } catch (error) {
    job.signal?.throwIfAborted()
    // All that `fetch` itself says is "fetch failed".
    const reason = CroftError.from(error instanceof TypeError ? (error.cause ?? error) : error)
    job.notice(t('pack.download-failed', { url: shortened(url), reason: reason.message }))
    return null
  } finally {
    finished.abort()
  }
}

function shortened(url: string): string {
  return REMOTE.test(url) ? url : url.replace(/,.*/s, ',…')
}
