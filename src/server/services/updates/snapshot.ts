import { constants, copyFile, rm, statfs, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { CroftError } from '../../../core/error.ts'
import { own } from '../../../core/own.ts'
import { removeUnusedSnapshots } from '../leftovers.ts'
import type { Loader } from '../loader.ts'
import type { Parts } from '../parts.ts'
import { findEntry, installIntentOf } from '../state.ts'
import { copyTree, removeTree, sizeOfTree } from '../trees.ts'
import { dropRollback } from './kept.ts'
import { t } from './messages.ts'

const MIB = 1024 * 1024
/** A copy must leave this much for the state, the logs and the other services. */
const MARGIN = 256 * MIB

/** Refuses an update whose snapshot will not fit, while the service still runs. */
export async function requireRoom(
  parts: Parts,
  loader: Loader,
  signal: AbortSignal,
): Promise<void> {
  await removeUnusedSnapshots(parts, loader.id)
  if (await hasReflinks(parts, loader.id)) return
  // Files that come and go make `du` fail. It is asked again once the service has stopped.
  const room = await measure(parts, loader, signal).catch(() => null)
  if (room) requireEnough(room)
}

/** Copies a package's data, by reflink where the file system has it. It is on disk when this returns. */
export async function takeSnapshot(
  parts: Parts,
  loader: Loader,
  signal: AbortSignal,
): Promise<void> {
  const { id, volumes } = loader
  const copy = join(parts.paths.snapshots, installIntentOf(parts.store.state, id).snapshot)
  const clone = (): Promise<boolean> =>
    copyTree(volumes.root, copy, { reflink: 'always', signal }).then(
      () => true,
      // Btrfs clones no file that is exempt from copy-on-write, as those of databases often are.
      () => removeTree(copy).then(() => false),
    )
  if (!((await hasReflinks(parts, id)) && (await clone()))) {
    await makeRoom(parts, loader, signal)
    await copyTree(volumes.root, copy, { reflink: 'never', signal })
  }
  await volumes.sync()
}

async function hasReflinks({ paths }: Parts, id: string): Promise<boolean> {
  const probe = join(paths.snapshots, `${id}.probe`)
  const clone = `${probe}-clone`
  try {
    await writeFile(probe, id)
    await copyFile(probe, clone, constants.COPYFILE_FICLONE_FORCE)
    return true
  } catch {
    return false
  } finally {
    for (const file of [probe, clone]) await rm(file, { force: true })
  }
}

/** The earlier rollback point is given up only if the copy fits without it, and not with it. */
async function makeRoom(parts: Parts, loader: Loader, signal: AbortSignal): Promise<void> {
  const room = await measure(parts, loader, signal)
  requireEnough(room)
  if (room.needed <= room.free) return
  parts.log.info({ id: loader.id }, 'giving up a rollback point, to make room for a snapshot')
  await dropRollback(parts, loader.id)
}

/** In bytes. `held` is what an earlier update's rollback point takes, if that matters. */
interface Room {
  needed: number
  free: number
  held: number
}

async function measure(
  { paths, store }: Parts,
  { id, volumes }: Loader,
  signal: AbortSignal,
): Promise<Room> {
  const needed = (await sizeOfTree(volumes.root, signal)) + MARGIN
  const { bavail, bsize } = await statfs(volumes.root)
  const free = bavail * bsize
  const isCopy = findEntry(store.state, id)?.rollback?.after === 'update'
  const point = needed > free && isCopy && own(store.state.private.services.packages, id)?.rollback
  const held = point ? await sizeOfTree(join(paths.snapshots, point.snapshot), signal) : 0
  return { needed, free, held }
}

function requireEnough({ needed, free, held }: Room): void {
  if (needed <= free + held) return
  const sizes = { needed: Math.ceil(needed / MIB), free: Math.floor(free / MIB) }
  const info = { reason: 'no-room' }
  throw new CroftError('UpdateFailed', t('snapshot.no-room', sizes), { info })
}
