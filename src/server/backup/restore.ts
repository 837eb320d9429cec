import { join } from 'node:path'
import { CroftError } from '../../core/error.ts'
import type { RestoreOptions } from '../services/updates/restore.ts'
import type { State } from '../state/model.ts'
import { step } from '../steps.ts'
import type { BackupParts } from './backups.ts'
import { choosePoints, type Choice } from './choose-points.ts'
import type { JobRun, Report } from './job-run.ts'
import { t } from './messages.ts'
import { awaitReturn } from './return.ts'
import { restoreSettings } from './settings/restore.ts'
import { LAYOUT, readContents } from './stage/contents.ts'
import { showBackup } from './stage/show.ts'
import { Stage } from './stage/stage.ts'
import { Copier } from './stage/copier.ts'
import { openRepository } from './targets/repository.ts'

export interface RestoreRequest extends Choice {
  /** By default, only when everything is restored onto a server that has no service. */
  settings?: boolean | null | undefined
  trustNewKey: boolean
}

/** The body of a restore job. Nothing is changed until the points that it means have been found. */
export async function restore(
  parts: BackupParts,
  run: JobRun,
  request: RestoreRequest,
): Promise<void> {
  const { signal } = run
  const { targetId, ids, pointId, trustNewKey } = request
  run.report('connecting')
  await using repository = await step('restore.connect', null, () =>
    openRepository(parts, targetId, signal),
  )
  const all = await step('restore.list', null, () => repository.points(signal))
  const { serverInfo, packageData } = parts.store.state.public
  const points = choosePoints(all, request, serverInfo.id)
  const serviceIds = points.flatMap(({ service }) => service?.id ?? [])
  run.expect(serviceIds)

  const [newest] = points
  const isBlank = Object.keys(packageData).length === 0
  const meansSettings = (isBlank && !ids && !pointId) || (serviceIds.length === 0 && !!pointId)
  // They come first, so that services get their certificates from the restored CA.
  if (newest && (request.settings ?? meansSettings)) {
    const report = (): void => run.report('settings')
    await using stage = await Stage.fetch(parts, repository, newest, {
      report,
      signal,
      only: 'settings',
    })
    await restoreSettings(parts, join(stage.folder, LAYOUT.settings), targetId)
  } else if (serviceIds.length === 0) {
    throw new CroftError('NotFound', t('restore.no-points', { target: targetId }))
  }

  // In the order of the backup, which has each service after those that it depends on.
  for (const point of points.toReversed()) {
    const { service, id, time, files, bytes } = point
    if (!service) continue
    const outcome = { point: { id, time, files, bytes } }
    const onCommit = (state: State): void => run.secure(state, service.id, outcome)
    await run.serve(service.id, async (report) => {
      await using stage = await Stage.fetch(parts, repository, point, { report, signal })
      await restoreFolder(parts, stage.folder, { report, signal, trustNewKey, onCommit })
      return outcome
    })
  }
  const restored = serviceIds.filter((id) => run.job.services[id]?.status === 'succeeded')
  await awaitReturn(parts, restored, run)
}

/** Restores the service in a folder that `Stage.fetch` has filled, which is used up by that. */
export async function restoreFolder(
  { services, paths }: Pick<BackupParts, 'services' | 'paths'>,
  folder: string,
  {
    report,
    ...options
  }: { report: Report } & Pick<RestoreOptions, 'signal' | 'trustNewKey' | 'onCommit'>,
): Promise<void> {
  const { service } = await readContents(folder)
  if (!service) throw new CroftError('Restore', t('restore.unreadable', { file: LAYOUT.contents }))
  report('restoring')
  await services.restore(join(folder, LAYOUT.packageFile), {
    ...options,
    seed: service,
    onProgress: (progress) => report('restoring', progress),
    prepare: (runtime) =>
      showBackup(runtime, new Copier(paths, runtime, { direction: 'restore', folder })),
  })
}
