import { statfs } from 'node:fs/promises'
import { join } from 'node:path'
import { CroftError } from '../../../core/error.ts'
import { removeUnusedSnapshots } from '../leftovers.ts'
import type { Loader } from '../loader.ts'
import type { Parts } from '../parts.ts'
import { installIntentOf, recordOf } from '../state.ts'
import { copyTree, removeTree, sizeOfTree } from '../trees.ts'
import { dropRollback } from './kept.ts'
import { t } from './messages.ts'

const MIB = 1024 * 1024
/** A copy must leave this much for the state, the logs and the other services. */
const MARGIN = 256 * MIB

/** Copies a package's data, by reflink where the file system has it. It is on disk when this returns. */
export async function takeSnapshot(
  parts: Parts,
  loader: Loader,
  signal: AbortSignal,
): Promise<void> {
  const { id, volumes } = loader
  const copy = join(parts.paths.snapshots, installIntentOf(parts.store.state, id).snapshot)
  await removeUnusedSnapshots(parts, id)
  try {
    await copyTree(volumes.root, copy, { reflink: 'always', signal })
  } catch {
    await removeTree(copy)
    await makeRoom(parts, loader, signal)
    await copyTree(volumes.root, copy, { reflink: 'never', signal })
  }
  await volumes.sync()
}

/** The earlier rollback point is given up only if the copy fits without it, and not with it. */
async function makeRoom(parts: Parts, { id, volumes }: Loader, signal: AbortSignal): Promise<void> {
  const { paths, store, log } = parts
  const needed = (await sizeOfTree(volumes.root, signal)) + MARGIN
  const { bavail, bsize } = await statfs(volumes.root)
  const free = bavail * bsize
  if (needed <= free) return

  const { rollback } = recordOf(store.state, id)
  const held = rollback ? await sizeOfTree(join(paths.snapshots, rollback.snapshot), signal) : 0
  if (needed > free + held) {
    const sizes = { needed: Math.ceil(needed / MIB), free: Math.floor(free / MIB) }
    const info = { reason: 'no-room' }
    throw new CroftError('Filesystem', t('snapshot.no-room', sizes), { info })
  }
  log.info({ id }, 'giving up a rollback point, to make room for a snapshot')
  await dropRollback(parts, id)
}
