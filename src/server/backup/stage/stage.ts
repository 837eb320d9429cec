import { chmod, mkdir } from 'node:fs/promises'
import { join } from 'node:path'
import { CroftError } from '../../../core/error.ts'
import { newGuid } from '../../../core/ids.ts'
import { removeTrees } from '../../../sandbox/files.ts'
import { step } from '../../steps.ts'
import type { BackupParts } from '../backups.ts'
import type { Report } from '../job-run.ts'
import { t } from '../messages.ts'
import type { RestorePoint } from '../point.ts'
import type { Repository } from '../targets/repository.ts'
import { LAYOUT, readContents } from './contents.ts'
import { repair } from './repair.ts'
import { withinRoom } from './room.ts'
import { survey } from './survey.ts'

type Parts = Pick<BackupParts, 'paths' | 'log'>

/** A folder in the data directory that holds one restore point, on its way out or in. */
export class Stage implements AsyncDisposable {
  readonly folder: string
  readonly #parts: Parts

  private constructor(parts: Parts, name: string) {
    this.folder = join(parts.paths.staging, name)
    this.#parts = parts
  }

  /** restic finds the last snapshot of a service by this path, so it is the same each time. */
  static async empty(parts: Parts, name: string): Promise<Stage> {
    const stage = new Stage(parts, name)
    await removeTrees(stage.folder)
    await mkdir(stage.folder, { recursive: true, mode: 0o700 })
    return stage
  }

  /** Downloads a point, and fails unless it is whole. With `only`, just that part of it. */
  static async fetch(
    parts: Parts,
    repository: Repository,
    point: RestorePoint,
    { report, signal, only }: { report: Report; signal: AbortSignal; only?: 'settings' },
  ): Promise<Stage> {
    const id = point.service?.id ?? null
    await using undo = new AsyncDisposableStack()
    const stage = undo.use(await Stage.empty(parts, `fetched.${newGuid()}`))
    const total = point.bytes
    const onProgress = (done: number): void =>
      report('downloading', { done: Math.min(done, total), total, units: 'bytes' })

    report('downloading')
    const include = only && [`/${LAYOUT[only]}`]
    await step('restore.download', id, () =>
      withinRoom(stage.folder, signal, (guarded) =>
        repository.fetch(point.id, stage.folder, {
          include,
          sparse: true,
          onProgress,
          signal: guarded,
        }),
      ),
    )
    if (!only) await step('restore.check', id, () => stage.#check(point, signal))
    undo.move()
    return stage
  }

  get backup(): string {
    return join(this.folder, LAYOUT.backup)
  }

  /** Gives the package an empty folder to write to. Daemons that are not root may enter it. */
  async clearBackup(): Promise<void> {
    await removeTrees(this.backup)
    await mkdir(this.backup)
    await chmod(this.backup, 0o755)
  }

  /** What the job did stands whether or not this works. The next start removes what is left. */
  async [Symbol.asyncDispose](): Promise<void> {
    await removeTrees(this.folder).catch((err: unknown) => {
      this.#parts.log.warn({ err, folder: this.folder }, 'could not remove a staging folder')
    })
  }

  async #check(point: RestorePoint, signal: AbortSignal): Promise<void> {
    const { service } = await readContents(this.folder)
    if (service?.id !== point.service?.id) {
      throw new CroftError('Restore', t('restore.unreadable', { file: LAYOUT.contents }))
    }
    if (!service) return
    const { files } = await survey(this.folder, this.backup, signal)
    if (files !== service.files) {
      throw new CroftError('Restore', t('restore.incomplete', { files, expected: service.files }))
    }
    await repair(this.backup, service.repairs, signal)
  }
}
