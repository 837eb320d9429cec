import { constants } from 'node:fs'
import { lchown, lstat, lutimes, open, realpath, symlink, unlink, utimes } from 'node:fs/promises'
import { z } from 'zod'
import { run } from '../../../core/run.ts'

export const MAX_REPAIRS = 10_000

/** What restic before 0.16.1 does not bring back by itself. Names are bytes, in base 64. */
export const Repairs = z.object({
  /** Files whose holes it fills. */
  sparse: z.array(z.base64()).max(MAX_REPAIRS),
  /** Symbolic links whose targets it mangles, because they are not UTF-8. */
  links: z.array(z.object({ path: z.base64(), target: z.base64() })).max(MAX_REPAIRS),
})
export type Repairs = z.output<typeof Repairs>

/** Mends a folder that restic has restored, and that no package can reach yet. */
export async function repair(folder: string, repairs: Repairs, signal: AbortSignal): Promise<void> {
  for (const name of repairs.sparse) {
    const place = await locate(folder, name)
    if (place) await digHoles(place.path, signal)
  }
  for (const { path, target } of repairs.links) {
    const place = await locate(folder, path)
    if (place) await relink(place, Buffer.from(target, 'base64'))
  }
}

interface Place {
  parent: Buffer
  path: Buffer
}

/** Null unless the way to it is free of links, one of which the package may have swapped in. */
async function locate(folder: string, name: string): Promise<Place | null> {
  const path = Buffer.concat([Buffer.from(`${folder}/`), Buffer.from(name, 'base64')])
  const parent = path.subarray(0, path.lastIndexOf('/'))
  const real = await realpath(parent, { encoding: 'buffer' }).catch(() => null)
  return real?.equals(parent) ? { parent, path } : null
}

async function digHoles(path: Buffer, signal: AbortSignal): Promise<void> {
  const status = await lstat(path, { bigint: true })
  if (!status.isFile() || status.blocks * 512n < status.size) return
  await using file = await open(path, constants.O_RDONLY | constants.O_NOFOLLOW)
  // A name that is not UTF-8 cannot be an argument.
  const self = '/proc/self/fd/3'
  const options = { kind: 'Filesystem', descriptors: [file.fd], timeout: Infinity, signal } as const
  await run(['fallocate', '--dig-holes', self], options)
  // Node cannot set a time to the nanosecond.
  await run(['touch', '-m', `--date=@${decimalSeconds(status.mtimeNs)}`, self], options)
}

async function relink({ parent, path }: Place, target: Buffer): Promise<void> {
  const [link, folder] = await Promise.all([lstat(path), lstat(parent)])
  if (!link.isSymbolicLink()) return
  await unlink(path)
  await symlink(target, path)
  await lchown(path, link.uid, link.gid)
  await lutimes(path, link.atimeMs / 1000, link.mtimeMs / 1000)
  await utimes(parent, folder.atimeMs / 1000, folder.mtimeMs / 1000)
}

function decimalSeconds(nanoseconds: bigint): string {
  const digits = String(nanoseconds < 0n ? -nanoseconds : nanoseconds).padStart(10, '0')
  return `${nanoseconds < 0n ? '-' : ''}${digits.slice(0, -9)}.${digits.slice(-9)}`
}
