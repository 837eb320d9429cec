import { copyFile, link, readdir, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { CroftError } from '../../core/error.ts'
import { own } from '../../core/own.ts'
import type { Manifest } from '../../package/manifest.ts'
import type { Runtime } from '../services/runtime.ts'
import { choicesOf } from '../network/choices.ts'
import { entryOf, findEntry } from '../services/state.ts'
import { step } from '../steps.ts'
import type { BackupParts } from './backups.ts'
import type { JobRun, Report } from './job-run.ts'
import type { ServiceResult } from './job.ts'
import { t } from './messages.ts'
import { tagsOf } from './point.ts'
import { saveSettings } from './settings/save.ts'
import { Contents, LAYOUT } from './stage/contents.ts'
import type { Stage } from './stage/stage.ts'
import { survey } from './stage/survey.ts'
import type { Repository } from './targets/repository.ts'

export interface Destination {
  run: JobRun
  repository: Repository
}

interface StagedService {
  manifest: Manifest
  bytes: number
  contents: NonNullable<Contents['service']>
}

interface Upload extends Destination {
  service: StagedService | null
  /** What says nothing about whether a file has changed since the last point. */
  ignore: 'nothing' | 'ctime' | 'inode'
  report: Report
}

/** Adds the package file to what a package has staged, and notes what a restore needs to know. */
export async function describe(
  { store }: BackupParts,
  stage: Stage,
  { id, file }: Runtime,
  signal: AbortSignal,
): Promise<StagedService> {
  const staged = join(stage.folder, LAYOUT.packageFile)
  await link(file.path, staged).catch(() => copyFile(file.path, staged))
  const { files, bytes, repairs } = await survey(stage.folder, stage.backup, signal)
  const { statusInfo, limits, hosts } = entryOf(store.state, id)
  const running = statusInfo.desired.main !== 'stopped'
  return {
    manifest: file.manifest,
    bytes,
    contents: { id, running, limits, hosts, choices: choicesOf(store.state, id), files, repairs },
  }
}

/** Makes a restore point of the stage. It succeeds only if the target has every file. */
export async function upload(
  parts: BackupParts,
  stage: Stage,
  { run, repository, service, ignore, report }: Upload,
): Promise<Pick<ServiceResult, 'point' | 'added'>> {
  const { signal, job } = run
  const id = service?.manifest.id ?? null
  const size = { files: service?.contents.files ?? 0, bytes: service?.bytes ?? 0 }
  const ownFiles = await step('backup.settings', id, () =>
    addOwnFiles(parts, stage, service, job.targetId),
  )

  const server = parts.store.state.public.serverInfo
  const tags = tagsOf({
    server,
    service: service?.manifest ?? null,
    schedule: job.schedule,
    ...size,
  })
  const onProgress = (done: number, total: number): void =>
    report('uploading', { done, total, units: 'bytes' })
  report('uploading')
  const saved = await step('backup.upload', id, () =>
    repository.save(stage.folder, { tags, host: server.id, ignore, onProgress, signal }),
  )
  const expected = size.files + ownFiles
  if (saved.files !== expected) {
    await repository.forget([saved.id], signal)
    throw new CroftError('Backup', t('backup.incomplete', { files: saved.files, expected }))
  }

  const outcome = { point: { id: saved.id, time: saved.time, ...size }, added: saved.added }
  // The point exists, and is reported, even if a full disk keeps the state from knowing of it.
  await step('backup.record', id, () => record(parts, run, id, outcome)).catch((err: unknown) =>
    parts.log.warn({ id, err }, 'could not record a backup'),
  )
  return outcome
}

/** Gives the number of files in the stage that are not the package's. */
async function addOwnFiles(
  parts: BackupParts,
  stage: Stage,
  service: StagedService | null,
  targetId: string,
): Promise<number> {
  const settings = join(stage.folder, LAYOUT.settings)
  await saveSettings(parts, settings, targetId)
  const contents = Contents.parse({ format: 1, service: service?.contents ?? null })
  await writeFile(join(stage.folder, LAYOUT.contents), JSON.stringify(contents, null, 2))
  const entries = [
    ...(await readdir(stage.folder, { withFileTypes: true })),
    ...(await readdir(settings, { withFileTypes: true, recursive: true })),
  ]
  return entries.filter((entry) => entry.isFile()).length
}

function record(
  { store }: BackupParts,
  run: JobRun,
  id: string | null,
  outcome: { point: NonNullable<ServiceResult['point']>; added: number },
): Promise<void> {
  const { time } = outcome.point
  return store.update((state) => {
    state.public.serverInfo.lastBackup = time
    if (id === null) return
    run.secure(state, id, outcome)
    const entry = findEntry(state, id)
    if (entry) entry.lastBackup = time
    const target = own(state.public.backups.targets, run.job.targetId)
    if (target) target.lastBackups[id] = time
  })
}
