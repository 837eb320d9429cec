import { createReadStream } from 'node:fs'
import { stat } from 'node:fs/promises'
import { extname, join } from 'node:path'
import { ReadableStream } from 'node:stream/web'
import { hasErrno } from '../../core/error.ts'
import { own } from '../../core/own.ts'
import { HEADERS } from './policy.ts'

const TYPES: Record<string, string> = {
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain; charset=utf-8',
  '.woff2': 'font/woff2',
}

/** The build leaves these beside each file that they make smaller. The best comes first. */
const ENCODINGS = [
  { name: 'br', suffix: '.br' },
  { name: 'gzip', suffix: '.gz' },
]

const CHUNK_SIZE = 16 * 1024

/** A file at most one folder down. With a single dot, it cannot lead out. */
const ASSET = /^(\/[\w-]{1,100}){1,2}\.\w{1,8}$/

/** Scripts, styles and fonts are named by their content. */
const NEVER_CHANGES = /\.(js|css|woff2)$/

/** It is streamed from its file, so that neither an idle server nor a slow reader holds it in memory. */
export async function serveAsset(
  folder: string,
  path: string,
  acceptEncoding = '',
): Promise<Response | null> {
  const type = own(TYPES, extname(path))
  if (!ASSET.test(path) || type === undefined) return null
  const headers = {
    ...HEADERS,
    'content-type': type,
    'cache-control': NEVER_CHANGES.test(path) ? 'max-age=31536000, immutable' : 'max-age=86400',
    vary: 'accept-encoding',
  }
  for (const { name, suffix } of ENCODINGS.filter(({ name }) => accepts(acceptEncoding, name))) {
    const encoded = { ...headers, 'content-encoding': name }
    const response = await serveFile(join(folder, path + suffix), encoded)
    if (response) return response
  }
  return serveFile(join(folder, path), headers)
}

async function serveFile(file: string, headers: Record<string, string>): Promise<Response | null> {
  const size = await sizeOf(file)
  if (size === null) return null
  // Opened at the first read, which for a HEAD request never comes.
  async function* chunks(): AsyncGenerator<Buffer> {
    yield* createReadStream(file, { highWaterMark: CHUNK_SIZE }) as AsyncIterable<Buffer>
  }
  return new Response(ReadableStream.from(chunks()), {
    headers: { ...headers, 'content-length': String(size) },
  })
}

async function sizeOf(file: string): Promise<number | null> {
  try {
    return (await stat(file)).size
  } catch (error) {
    if (hasErrno(error, 'ENOENT', 'ENOTDIR')) return null
    throw error
  }
}

function accepts(header: string, encoding: string): boolean {
  return header.split(',').some((entry) => {
    const [name, weight = ''] = entry.split(';').map((part) => part.trim().toLowerCase())
    return name === encoding && !/^q=0(\.0*)?$/.test(weight)
  })
}
