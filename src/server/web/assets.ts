import { readFile } from 'node:fs/promises'
import { extname, join } from 'node:path'
import { hasErrno } from '../../core/error.ts'
import { own } from '../../core/own.ts'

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

/** A file at most one folder down. With a single dot, it cannot lead out. */
const ASSET = /^(\/[\w-]{1,100}){1,2}\.\w{1,8}$/

/** Scripts, styles and fonts are named by their content. */
const NEVER_CHANGES = /\.(js|css|woff2)$/

export interface Asset {
  body: Uint8Array<ArrayBuffer>
  headers: Record<string, string>
}

/** Files are read for each request, so that an idle server holds none of them in memory. */
export async function readAsset(
  folder: string,
  path: string,
  acceptEncoding = '',
): Promise<Asset | null> {
  const type = own(TYPES, extname(path))
  if (!ASSET.test(path) || type === undefined) return null
  const headers = {
    'content-type': type,
    'cache-control': NEVER_CHANGES.test(path) ? 'max-age=31536000, immutable' : 'max-age=86400',
    vary: 'accept-encoding',
  }
  for (const { name, suffix } of ENCODINGS.filter(({ name }) => accepts(acceptEncoding, name))) {
    const body = await readIfPresent(join(folder, path + suffix))
    if (body) return { body, headers: { ...headers, 'content-encoding': name } }
  }
  const body = await readIfPresent(join(folder, path))
  return body && { body, headers }
}

export async function readIfPresent(file: string): Promise<Buffer<ArrayBuffer> | null> {
  try {
    return await readFile(file)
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
