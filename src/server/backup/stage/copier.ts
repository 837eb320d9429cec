import { constants, existsSync, realpathSync } from 'node:fs'
import { copyFile, readdir, rm, writeFile } from 'node:fs/promises'
import { join, relative } from 'node:path'
import type { CopyAnswer, CopyRequest } from '../../../sandbox/agent/rsync/protocol.ts'
import { removeTrees } from '../../../sandbox/files.ts'
import { INSIDE } from '../../../sandbox/layout.ts'
import { below, insidePath } from '../../../sandbox/mount-paths.ts'
import { mountTable } from '../../../sandbox/mounts/table.ts'
import type { Sandbox } from '../../../sandbox/sandbox.ts'
import type { Paths } from '../../paths.ts'
import type { Runtime } from '../../services/runtime.ts'
import { Volumes } from '../../services/volumes.ts'
import { runConfined } from './confined.ts'
import { LAYOUT } from './contents.ts'
import { spareBytes, withinRoom } from './room.ts'
import { copyFolder, linkAll, linkFolder, reachesInto, sizeOf } from './rsync.ts'
import { fingerprint } from './survey.ts'

/** A service with no more than this is simply copied, and runs again while its backup is sent. */
const COPY_BUDGET = 64 * 1024 * 1024

export interface CopierOptions {
  direction: 'backup' | 'restore'
  /** The stage's, in the data directory. */
  folder: string
  /** Bytes that a backup may spend on true copies. */
  budget?: number
}

/**
 * Does on the host what a package asks of rsync between its volumes and its backup, without taking
 * room for the data: by reflinks where the file system has them, or else by hard links.
 */
export class Copier {
  /** Whether a file was cloned, and so has a new inode for the same data. */
  cloned = false
  readonly direction: CopierOptions['direction']
  /** The folder that the package knows as its backup. */
  readonly backup: string
  readonly #sandbox: Sandbox
  readonly #root: string
  readonly #stage: string
  readonly #volumes: Map<string, string>
  #budget: number
  readonly #linked: CopyRequest[] = []
  /** The fingerprints of the stage's folders whose files are also those of a volume. */
  readonly #shared = new Map<string, string>()

  constructor(paths: Paths, { id, file, sandbox }: Runtime, options: CopierOptions) {
    const data = new Volumes(paths, id)
    this.direction = options.direction
    this.backup = join(options.folder, LAYOUT.backup)
    this.#sandbox = sandbox
    this.#root = paths.data
    this.#stage = options.folder
    this.#volumes = new Map(file.manifest.volumes.map((name) => [name, data.directoryOf(name)]))
    this.#budget = options.budget ?? COPY_BUDGET
  }

  /** Whether the stage has hard links to the service's files, and so changes with them. */
  get shares(): boolean {
    return this.#shared.size > 0
  }

  /** Whether a file has been written to since it was linked into the stage. */
  async sharedFilesChanged(signal: AbortSignal): Promise<boolean> {
    for (const [folder, before] of this.#shared) {
      const now = await fingerprint(this.#root, folder, signal).catch(() => null)
      if (now !== before) return true
    }
    return false
  }

  async copy(request: CopyRequest, signal: AbortSignal): Promise<CopyAnswer> {
    const copy = await this.#onHost(request)
    if (!copy) return { outcome: 'declined' }
    const root = this.#root
    const backingUp = this.direction === 'backup'

    const linkedBefore = await this.#repeatsLinks(copy, signal)
    if (linkedBefore || (backingUp && (await this.#spend(copy, signal)))) {
      await withinRoom(root, signal, (guarded) => copyFolder(root, copy, guarded))
    } else if (backingUp && (await this.#clone(copy, signal))) {
      this.cloned = true
    } else {
      this.#linked.push(copy)
      await this.#link(copy, signal)
      if (backingUp) await this.#guard(request.to, copy.to, signal)
    }
    return { outcome: 'done' }
  }

  /** `linkAll` takes pipes and sockets along, which a restore must leave behind. */
  async #link(copy: CopyRequest, signal: AbortSignal): Promise<void> {
    const isWhole =
      this.direction === 'backup' && copy.exclude.length === 0 && (await isEmpty(copy.to))
    await (isWhole ? linkAll : linkFolder)(this.#root, copy, signal)
  }

  /** Two copies of one file must not end up as two names for it. */
  async #repeatsLinks(copy: CopyRequest, signal: AbortSignal): Promise<boolean> {
    for (const earlier of this.#linked) {
      const [outer, inner] =
        earlier.from.length < copy.from.length ? [earlier, copy] : [copy, earlier]
      const subfolder = below(outer.from, inner.from)
      if (subfolder !== null && (await reachesInto(this.#root, outer, subfolder, signal)))
        return true
    }
    return false
  }

  /** A write to a linked file would be one to the service's data, so the package can only read. */
  async #guard(location: string, folder: string, signal: AbortSignal): Promise<void> {
    this.#shared.set(folder, await fingerprint(this.#root, folder, signal))
    const subpath = relative(this.backup, folder)
    await this.#sandbox.mountVolume({
      location,
      volumeDir: this.backup,
      subpath,
      readonly: true,
      idmap: [],
    })
  }

  /** Null for any copy but the one that is due, and where the host would see other files. */
  async #onHost(request: CopyRequest): Promise<CopyRequest | null> {
    const { direction } = this
    const [inVolumes, inBackup] =
      direction === 'backup' ? [request.from, request.to] : [request.to, request.from]
    const [volumeId = '', ...steps] = below(INSIDE.volumes, insidePath(inVolumes))?.split('/') ?? []
    const volume = this.#volumes.get(volumeId)
    const subpath = below(INSIDE.backup, insidePath(inBackup))
    if (!volume || subpath === null || realpathSync(volume) !== volume) return null

    const [data, saved] = [join(volume, ...steps), join(this.backup, subpath)]
    const mounts = (await mountTable()).filter(({ point }) => point.startsWith(`${this.#root}/`))
    if (mounts.some(({ point }) => overlap(point, data) || overlap(point, saved))) return null
    return direction === 'backup'
      ? { ...request, from: data, to: saved }
      : { ...request, from: saved, to: data }
  }

  /** Takes the size of a copy from the budget, if the budget and the disk have that much. */
  async #spend(copy: CopyRequest, signal: AbortSignal): Promise<boolean> {
    if (this.#budget === Infinity) return true
    const root = this.#root
    const size = await sizeOf(root, copy, signal)
    const affordable = size <= Math.min(this.#budget, await spareBytes(root))
    if (affordable) this.#budget -= size
    return affordable
  }

  /** rsync cannot clone and `cp` cannot exclude, so the one selects for the other. */
  async #clone(copy: CopyRequest, signal: AbortSignal): Promise<boolean> {
    const root = this.#root
    const selection = join(this.#stage, 'selection')
    if (!(await isEmpty(copy.to)) || !(await hasReflinks(this.#stage))) return false
    try {
      await this.#link({ ...copy, to: selection }, signal)
      const cp = ['cp', '--archive', '--reflink=always', '-T', selection, copy.to] as const
      // Btrfs refuses for a file that is not copied on write. Links then replace what is cut short.
      return await runConfined(root, cp, { signal }).then(
        () => true,
        () => false,
      )
    } finally {
      await removeTrees(selection)
    }
  }
}

function overlap(a: string, b: string): boolean {
  return below(a, b) !== null || below(b, a) !== null
}

async function isEmpty(folder: string): Promise<boolean> {
  return !existsSync(folder) || (await readdir(folder)).length === 0
}

async function hasReflinks(folder: string): Promise<boolean> {
  const [original, clone] = [join(folder, 'probe'), join(folder, 'probe-clone')]
  try {
    await writeFile(original, 'probe')
    await copyFile(original, clone, constants.COPYFILE_FICLONE_FORCE)
    return true
  } catch {
    return false
  } finally {
    for (const file of [original, clone]) await rm(file, { force: true })
  }
}
