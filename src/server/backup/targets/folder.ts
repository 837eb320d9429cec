import { constants, mkdir, open, readdir, realpath, type FileHandle } from 'node:fs/promises'
import { basename, dirname, join, resolve } from 'node:path'
import { untilAborted } from '../../../core/abort.ts'
import { CroftError, hasErrno } from '../../../core/error.ts'
import type { Access } from '../restic/backend.ts'
import { HELD_FOLDER } from '../restic/enclosure.ts'
import { failure } from '../restic/failure.ts'
import {
  configuredMountPoints,
  isWithin,
  missingDrive,
  mountPointOf,
  mountPoints,
} from './drive.ts'
import { HeldFolder } from './held-folder.ts'
import type { LocationOf } from './location.ts'
import { t } from './messages.ts'
import { patienceOf, type Place } from './place.ts'

/** A slow stick can take minutes to flush what it was given. */
const DRIVE_PATIENCE = 180
const CLOSING_TIME = 1000

/** A folder of this machine, usually on a drive of its own. */
export class Folder implements Place {
  readonly address: string
  readonly patience = patienceOf(DRIVE_PATIENCE)
  readonly #mountPoint: string

  constructor({ path, mountPoint }: LocationOf<'folder'>) {
    this.address = path
    this.#mountPoint = mountPoint
  }

  /** restic is given the open folder, not its path, so no unmount can lead it to the disk beneath. */
  async access(signal: AbortSignal): Promise<Access> {
    return { repository: HELD_FOLDER, folder: await this.#openInTime(signal) }
  }

  async hold(signal: AbortSignal): Promise<HeldFolder> {
    const folder = await this.#openInTime(signal)
    const list = (subfolder: string): Promise<string[]> =>
      readdir(join(pathOf(folder), subfolder)).catch((error: unknown) => {
        if (hasErrno(error, 'ENOENT')) return []
        throw unusable(this.address, error)
      })
    return new HeldFolder(this, {
      list: (subfolder) => inTime(this, signal, list(subfolder)),
      // A drive that has stopped answering must not hold up the report of that.
      [Symbol.asyncDispose]: () =>
        untilAborted(folder.close(), AbortSignal.timeout(CLOSING_TIME)).catch(() => undefined),
    })
  }

  list(signal: AbortSignal): Promise<string[]> {
    const list = async (): Promise<string[]> => {
      await using folder = await this.#open(this.address)
      return folder ? await readdir(pathOf(folder)) : []
    }
    return inTime(this, signal, list())
  }

  async makeFolder(): Promise<void> {
    await using existing = await this.#open(this.address)
    if (existing) return
    await using parent = await this.#open(dirname(this.address))
    if (!parent) throw noParent(this.address)
    await mkdir(join(pathOf(parent), basename(this.address)), 0o700).catch((error: unknown) => {
      throw unusable(this.address, error)
    })
  }

  async #openInTime(signal: AbortSignal): Promise<FileHandle> {
    const opening = this.#open(this.address)
    const folder = await inTime(this, signal, opening).catch((error: unknown) => {
      // Left open, it would keep the drive from being unmounted.
      opening.then((late) => late?.close()).catch(() => undefined)
      throw error
    })
    if (!folder) throw failure('missing', this)
    return folder
  }

  /** Null if the drive is there and the folder is not. */
  async #open(path: string): Promise<FileHandle | null> {
    await using undo = new AsyncDisposableStack()
    // First, because this is what makes an automount mount.
    const folder = await open(path, constants.O_DIRECTORY).catch((error: unknown) => {
      if (hasErrno(error, 'ENOENT', 'ENODEV')) return null
      throw unusable(path, error)
    })
    undo.use(folder)
    const isMounted = this.#mountPoint === '/' || (await mountPoints()).includes(this.#mountPoint)
    if (!isMounted) throw notMounted(this.address, this.#mountPoint)
    undo.move()
    return folder
  }
}

/** Finds the drive of a folder that is to become a target. Only its last name may be new. */
export async function locateFolder(
  typed: string,
  dataDirectory: string,
  signal: AbortSignal,
): Promise<LocationOf<'folder'>> {
  const bounds = { address: typed, patience: patienceOf(DRIVE_PATIENCE) }
  const { path, missing } = await inTime(bounds, signal, follow(resolve(typed)))
  if (isWithin(path, dataDirectory)) {
    throw new CroftError('InvalidRequest', t('target.in-data', { path }))
  }
  const mounted = await mountPoints()
  const absent = missingDrive(path, mounted, await configuredMountPoints())
  if (absent) throw notMounted(path, absent)
  if (missing > 1) throw noParent(path)
  return { type: 'folder', path, mountPoint: mountPointOf(path, mounted) }
}

/** Resolves the links in a path, and counts the names at its end that do not exist. */
async function follow(path: string): Promise<{ path: string; missing: number }> {
  try {
    // Opening it wakes an automount.
    await using folder = await open(path, constants.O_DIRECTORY)
    return { path: await realpath(pathOf(folder)), missing: 0 }
  } catch (error) {
    if (!hasErrno(error, 'ENOENT', 'ENODEV')) throw unusable(path, error)
    const parent = await follow(dirname(path))
    return { path: join(parent.path, basename(path)), missing: parent.missing + 1 }
  }
}

/** A network drive whose server is off answers no system call. */
async function inTime<T>(
  place: Pick<Place, 'address' | 'patience'>,
  signal: AbortSignal,
  work: Promise<T>,
): Promise<T> {
  const late = new AbortController()
  using _timer = setTimeout(() => late.abort(failure('stalled', place)), place.patience * 1000)
  return await untilAborted(work, AbortSignal.any([signal, late.signal]))
}

function pathOf({ fd }: FileHandle): string {
  return `/proc/self/fd/${fd}`
}

function notMounted(path: string, mountPoint: string): CroftError {
  const info = { reason: 'not-mounted' }
  return new CroftError('DiskNotAvailable', t('target.not-mounted', { path, mountPoint }), { info })
}

function noParent(path: string): CroftError {
  return new CroftError('NotFound', t('target.no-parent', { parent: dirname(path) }))
}

function unusable(path: string, cause: unknown): CroftError {
  const [reason = ''] = CroftError.from(cause).message.split(',')
  return new CroftError('Filesystem', t('target.unusable', { path, reason }), { cause })
}
