import { CroftError } from '../../core/error.ts'
import type { Runtime } from '../services/runtime.ts'
import type { BackupParts } from './backups.ts'
import type { Report } from './job-run.ts'
import { t } from './messages.ts'
import { Copier } from './stage/copier.ts'
import { spareBytes, withinRoom } from './stage/room.ts'
import { showBackup } from './stage/show.ts'
import type { Stage } from './stage/stage.ts'

interface Collection {
  runtime: Runtime
  eventId: string
  stage: Stage
  report: Report
  signal: AbortSignal
}

/**
 * Has a stopped package write its backup into the stage. Hard links suit all but a package that
 * edits the copy, or that rewrites a file in place after copying it. The first fails, as links are
 * read-only to it, and the second is noticed. Either then runs once more, with true copies.
 */
export async function collect(parts: BackupParts, collection: Collection): Promise<Copier> {
  const { runtime, stage, signal } = collection
  const options = { direction: 'backup', folder: stage.folder } as const
  const linking = new Copier(parts.paths, runtime, options)
  let obstacle: string
  try {
    await attempt(collection, linking)
    if (!(await linking.sharedFilesChanged(signal))) return linking
    obstacle = t('backup.files-changed')
  } catch (error) {
    if (!linking.shares || runtime.lost.aborted || signal.aborted) throw error
    obstacle = CroftError.from(error).message
  }

  parts.log.info({ id: runtime.id, obstacle }, 'backing up again, with true copies')
  const copying = new Copier(parts.paths, runtime, { ...options, budget: Infinity })
  try {
    await attempt(collection, copying)
    return copying
  } catch (cause) {
    const { kind, message } = CroftError.from(cause)
    if (message === obstacle) throw cause
    throw new CroftError(kind, t('backup.copies-failed', { obstacle, cause: message }), { cause })
  }
}

async function attempt(collection: Collection, copier: Copier): Promise<void> {
  const { runtime, eventId, stage, report, signal } = collection
  report('collecting')
  await stage.clearBackup()
  await using _shown = await showBackup(runtime, copier)
  const create = (signal: AbortSignal): Promise<void> =>
    runtime.createBackup(eventId, {
      signal,
      onProgress: (progress) => report('collecting', progress),
    })
  // A dump must not fill the disk. One that is nearly full already may still have room for links.
  const hasRoom = (await spareBytes(stage.folder)) > 0
  await (hasRoom ? withinRoom(stage.folder, signal, create) : create(signal))
}
