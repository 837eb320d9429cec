import { existsSync, lstatSync } from 'node:fs'
import { chmod, mkdir, readdir, readFile, rm } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { renameDurably, writeFileAtomic } from '../../core/atomic-file.ts'
import { CroftError, hasErrno } from '../../core/error.ts'
import { mountTable } from '../../sandbox/mounts/table.ts'
import type { Paths } from '../paths.ts'
import { t } from './messages.ts'
import { removeTree, syncFileSystem } from './trees.ts'

/** One package's stored data: its volumes and the version that they have been migrated to. */
export class Volumes {
  readonly root: string
  readonly #dataVersion: string
  readonly #snapshots: string
  /** Data on its way out. It is moved here first, so that no crash leaves half of it in place. */
  readonly #discarded: string

  constructor(paths: Pick<Paths, 'volumes' | 'snapshots'>, id: string) {
    this.root = join(paths.volumes, id)
    this.#dataVersion = join(this.root, 'data-version')
    this.#snapshots = paths.snapshots
    this.#discarded = join(paths.snapshots, `${id}.discarded`)
  }

  get exist(): boolean {
    return existsSync(this.root)
  }

  directoryOf(volumeId: string): string {
    return join(this.root, 'data', volumeId)
  }

  /** Makes the volumes that are missing, and gives the directory of each. */
  async create(volumeIds: readonly string[]): Promise<Record<string, string>> {
    await mkdir(this.root, { recursive: true })
    for (const directory of volumeIds.map((id) => this.directoryOf(id))) {
      // Whatever our umask, daemons that are not root must be able to enter. Later modes are theirs.
      if (await mkdir(directory, { recursive: true })) await chmod(directory, 0o755)
    }
    return Object.fromEntries(volumeIds.map((id) => [id, this.directoryOf(id)]))
  }

  async dataVersion(): Promise<string | null> {
    try {
      return await readFile(this.#dataVersion, 'utf8')
    } catch (error) {
      if (hasErrno(error, 'ENOENT')) return null
      throw error
    }
  }

  async setDataVersion(version: string | null): Promise<void> {
    if (version === null) await rm(this.#dataVersion, { force: true })
    else await writeFileAtomic(this.#dataVersion, version)
  }

  /**
   * Refuses data that a mount or a symbolic link has put elsewhere. A snapshot would leave it out,
   * and a rollback would then delete it or fail to move it.
   */
  async requireMovable(): Promise<void> {
    const data = join(this.root, 'data')
    const volumes = existsSync(data) ? await readdir(data) : []
    const folders = [dirname(this.root), this.#snapshots, this.root, data]
    const link = [...folders, ...volumes.map((id) => this.directoryOf(id))].find((folder) =>
      lstatSync(folder, { throwIfNoEntry: false })?.isSymbolicLink(),
    )
    const mount = (await mountTable()).find(
      ({ point }) => folders.includes(point) || point.startsWith(`${this.root}/`),
    )
    const path = link ?? mount?.point
    if (path) throw new CroftError('Filesystem', t('service.data-elsewhere', { path }))
  }

  /** Moves everything to the snapshots folder, which leaves no volumes. */
  async moveTo(snapshot: string): Promise<void> {
    await renameDurably(this.root, join(this.#snapshots, snapshot))
  }

  async moveFrom(snapshot: string): Promise<void> {
    await renameDurably(join(this.#snapshots, snapshot), this.root)
  }

  /**
   * Puts a snapshot in place of the data. That goes back to `origin`, if it was moved from there,
   * and is otherwise discarded. It needs no free space, and can be repeated after a crash.
   */
  async returnTo(snapshot: string, origin?: string): Promise<void> {
    const has = (name: string): boolean => existsSync(join(this.#snapshots, name))
    if (!has(snapshot)) return
    if (origin !== undefined && !has(origin) && this.exist) await this.moveTo(origin)
    await this.#discard()
    await this.moveFrom(snapshot)
  }

  async remove(): Promise<void> {
    await this.#discard()
    await this.removeDiscarded()
  }

  async removeDiscarded(): Promise<void> {
    await removeTree(this.#discarded)
  }

  async sync(): Promise<void> {
    await syncFileSystem(this.root)
  }

  async #discard(): Promise<void> {
    if (!this.exist) return
    await this.removeDiscarded()
    await renameDurably(this.root, this.#discarded)
  }
}
