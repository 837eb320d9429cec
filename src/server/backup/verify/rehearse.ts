import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { CroftError } from '../../../core/error.ts'
import { findEntry } from '../../services/state.ts'
import { step } from '../../steps.ts'
import type { BackupParts } from '../backups.ts'
import type { Report } from '../job-run.ts'
import type { RestorePoint } from '../point.ts'
import { LAYOUT, readContents } from '../stage/contents.ts'
import { withinRoom } from '../stage/room.ts'
import { Stage } from '../stage/stage.ts'
import type { Proof } from '../state.ts'
import type { Repository } from '../targets/repository.ts'
import { t } from './messages.ts'
import { perform } from './perform.ts'
import { Understudy } from './understudy.ts'
import { clearVenue, VENUE, venueOf } from './venue.ts'

const HOUR = 60 * 60_000
/** Longer than a package may take to restore itself and then to turn healthy. */
const DEADLINE_HOURS = 7

/** Restores a point on a blank server of its own, by the very code of a real restore. */
export async function rehearse(
  parts: BackupParts,
  repository: Repository,
  { id, point }: { id: string; point: RestorePoint },
  { report, signal }: { report: Report; signal: AbortSignal },
): Promise<Proof['reached']> {
  const { paths, services, log } = parts
  services.requireSandboxes()
  await using stack = new AsyncDisposableStack()
  stack.use(await parts.stages.take(VENUE, signal))
  const stage = stack.use(await Stage.fetch(parts, repository, point, { report, signal }))

  report('restoring')
  stack.defer(() =>
    clearVenue(parts).catch((err: unknown) => log.warn({ err }, 'could not clear a rehearsal')),
  )
  await step('verify.prepare', id, async () => {
    await clearVenue(parts)
    await adaptContents(parts, stage.folder, id)
  })

  const late = new AbortController()
  const tooLong = new CroftError('Timeout', t('verify.too-long', { hours: DEADLINE_HOURS }))
  using _deadline = setTimeout(() => late.abort(tooLong), DEADLINE_HOURS * HOUR)
  return await withinRoom(paths.staging, AbortSignal.any([signal, late.signal]), async (signal) => {
    const venue = venueOf(paths)
    await using understudy = await step('verify.serve', id, () => Understudy.start(venue, signal))
    return await perform(understudy, { id, folder: stage.folder, venue, report, signal })
  })
}

/** The rehearsal decides whether the service starts, and holds it to the limits that it has now. */
async function adaptContents({ store }: BackupParts, folder: string, id: string): Promise<void> {
  const contents = await readContents(folder)
  if (!contents.service) return
  const limits = findEntry(store.state, id)?.limits ?? contents.service.limits
  const service = { ...contents.service, running: false, limits }
  await writeFile(join(folder, LAYOUT.contents), JSON.stringify({ ...contents, service }))
}
