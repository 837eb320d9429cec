import { dependenciesFirst } from '../services/order.ts'
import { findEntry, intentOf, isInstalled } from '../services/state.ts'
import { step } from '../steps.ts'
import type { BackupParts } from './backups.ts'
import { collect } from './collect.ts'
import type { JobRun, Report } from './job-run.ts'
import type { ServiceResult } from './job.ts'
import { awaitReturn } from './return.ts'
import { Stage } from './stage/stage.ts'
import { openRepository, type Repository } from './targets/repository.ts'
import { describe, upload, type Destination } from './upload.ts'

/** Package ids have no dot. */
const SETTINGS_ALONE = 'server.settings'

/** The body of a backup job: one restore point for each service, or for all of them with null. */
export async function backUp(parts: BackupParts, run: JobRun, ids: string[] | null): Promise<void> {
  const { job, signal } = run
  const selected = ids ?? installedIds(parts)
  run.expect(selected)

  await using opened = new AsyncDisposableStack()
  const connect = async (): Promise<Repository> => {
    run.report('connecting')
    return opened.use(
      await step('backup.connect', null, () => openRepository(parts, job.targetId, signal)),
    )
  }
  let repository: Repository | null = null
  for (const id of selected) {
    const destination = { run, repository: (repository ??= await connect()) }
    await run.serve(id, (report) => backUpService(parts, id, destination, report))
    // The cause may be the target, and then no other service is to be stopped in vain.
    if (job.services[id]?.status !== 'succeeded') repository = null
  }
  if (selected.length === 0) await backUpSettings(parts, { run, repository: await connect() })
}

/** With those that are being updated or restored over, whose backup waits for that. */
function installedIds({ store }: BackupParts): string[] {
  return dependenciesFirst(store.state.public.packageData).filter((id) => {
    const intent = intentOf(store.state, id)
    return isInstalled(
      intent?.kind === 'install' ? (intent.previous ?? undefined) : findEntry(store.state, id),
    )
  })
}

async function backUpService(
  parts: BackupParts,
  id: string,
  destination: Destination,
  report: Report,
): Promise<Pick<ServiceResult, 'point' | 'added'>> {
  const { signal } = destination.run
  await using finish = new AsyncDisposableStack()
  finish.use(await parts.stages.take(id, signal))
  finish.defer(() => awaitReturn(parts, [id], { report, signal }))
  const stage = finish.use(await step('backup.stage', id, () => Stage.empty(parts, id)))

  report('stopping')
  const paused = await parts.services.pause(id, signal, async ({ runtime, eventId, signal }) => {
    const collection = { runtime, eventId, stage, report, signal }
    const { shares, cloned } = await step('backup.collect', id, () => collect(parts, collection))
    const service = await step('backup.describe', id, () => describe(parts, stage, runtime, signal))
    const send = (ignore: 'nothing' | 'ctime' | 'inode') =>
      upload(parts, stage, { ...destination, service, ignore, report })
    if (!shares) return { send: () => send(cloned ? 'inode' : 'nothing') }
    // The service must not change linked files while they are read, and may refuse one that has a
    // second name. Linking has also changed the ctime of each.
    await using _links = stage
    return { sent: await send('ctime') }
  })
  return paused.send ? await paused.send() : paused.sent
}

async function backUpSettings(parts: BackupParts, destination: Destination): Promise<void> {
  const { report, signal } = destination.run
  using _turn = await parts.stages.take(SETTINGS_ALONE, signal)
  await using stage = await step('backup.stage', null, () => Stage.empty(parts, SETTINGS_ALONE))
  await upload(parts, stage, { ...destination, service: null, ignore: 'nothing', report })
}
