import { mkdir, mkdtemp, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { isOlder } from '../../system/doctor/programs.ts'
import { PointId, pointOf, type RestorePoint } from '../point.ts'
import { failure, failureOf } from '../restic/failure.ts'
import { BackupSummary, parseLine, Snapshots, Status } from '../restic/output.ts'
import type { ResticOptions } from '../restic/restic.ts'
import { connect, hasRepository, settingsOf, type Connection, type TargetParts } from './connect.ts'
import { Folder } from './folder.ts'
import type { HeldFolder } from './held-folder.ts'

/** How many ids fit on one command line, with room to spare. */
const FORGET_AT_ONCE = 1000
const CLEAN_UP_TIME = 30_000

export interface SaveOptions {
  tags: readonly string[]
  host: string
  /** What may differ from the last backup without a file being read again. */
  ignore: 'nothing' | 'ctime' | 'inode'
  onProgress?: (done: number, total: number) => void
  signal: AbortSignal
}

export interface Saved {
  id: string
  time: string
  /** How many regular files restic found. */
  files: number
  /** Bytes that were new to the repository. */
  added: number
}

export interface FetchOptions {
  /** Patterns of restic's, such as `/server`. Everything by default. */
  include?: readonly string[] | undefined
  /** Leaves holes for runs of zeros, if restic is 0.15 or newer. */
  sparse?: boolean | undefined
  onProgress?: (done: number) => void
  signal: AbortSignal
}

/** Fails unless the target is there. A folder's password is first tried when it is used. */
export async function openRepository(
  parts: TargetParts,
  targetId: string,
  signal: AbortSignal,
): Promise<Repository> {
  const connection = await connect(parts, targetId, settingsOf(parts, targetId), signal)
  const { place } = connection
  // Each run of restic spends half a second on deriving the key.
  const isThere =
    place instanceof Folder
      ? (await place.list(signal)).includes('config')
      : await hasRepository(connection, signal)
  if (!isThere) throw failure('missing', place)
  return new Repository(connection, parts)
}

/** The restore points on one target. */
export class Repository implements AsyncDisposable {
  readonly #connection: Connection
  readonly #parts: TargetParts
  #freshCache: Promise<string | null> | undefined

  constructor(connection: Connection, parts: TargetParts) {
    this.#connection = connection
    this.#parts = parts
  }

  /** Newest first. */
  async points(signal: AbortSignal): Promise<RestorePoint[]> {
    const points = (await this.#snapshots([], signal)).flatMap((found) => pointOf(found) ?? [])
    return points.sort((a, b) => b.time.localeCompare(a.time))
  }

  /** Makes a snapshot that has the contents of `folder` at its root. */
  async save(folder: string, options: SaveOptions): Promise<Saved> {
    const { tags, host, ignore, onProgress } = options
    const { place } = this.#connection
    await using held = place instanceof Folder ? await place.hold(options.signal) : null
    const signal = held ? AbortSignal.any([options.signal, held.lost]) : options.signal
    const time = new Date().toISOString()
    const args = [
      ...['backup', '--json', `--host=${host}`, `--time=${time.replace('T', ' ').slice(0, -1)}`],
      ...tags.map((tag) => `--tag=${tag}`),
      ...(ignore === 'nothing' ? [] : [`--ignore-${ignore}`]),
    ]
    const summaries: BackupSummary[] = []
    const onLine = (line: string): number | undefined => {
      const summary = parseLine(BackupSummary, line)
      if (summary) summaries.push(summary)
      const status = parseLine(Status, line)
      if (!status) return undefined
      onProgress?.(status.bytes_done, Math.max(status.bytes_done, status.total_bytes))
      return status.bytes_done + status.files_done + status.total_files
    }
    try {
      await this.#run([...args, '.'], { source: folder, signal, onLine })
    } catch (error) {
      // restic saves a snapshot even if it could not read every file.
      await this.#discard(summaries.map(({ snapshot_id }) => snapshot_id))
      throw error
    }
    const summary = summaries.at(-1)
    const id = summary && (await this.#confirm(summary.snapshot_id, held, signal))
    if (!id) throw failure('failed', place)
    const added = summary.data_added_packed ?? summary.data_added
    return { id, time, files: summary.total_files_processed, added }
  }

  /** Restores a snapshot into an empty folder. It writes nothing to the target. */
  async fetch(pointId: string, folder: string, options: FetchOptions): Promise<void> {
    const { include = [], sparse, onProgress, signal } = options
    const { version, place } = this.#connection
    const args = [
      ...['restore', '--json', '--no-lock', `--target=${folder}`],
      ...include.map((pattern) => `--include=${pattern}`),
      ...(sparse && !isOlder(version, '0.15') ? ['--sparse'] : []),
    ]
    const observers: Partial<ResticOptions> = isOlder(version, '0.16')
      ? { onUsage: ({ written }) => onProgress?.(written) }
      : {
          onLine: (line) => {
            const done = parseLine(Status, line)?.bytes_restored
            if (done !== undefined) onProgress?.(done)
            return done
          },
        }
    const settings = { ...observers, signal, destination: folder, cache: await this.#fresh() }
    const complaints = await this.#run([...args, PointId.parse(pointId)], settings)
    if (complaints.some((line) => line.startsWith('ignoring error'))) {
      throw failureOf({ exitCode: 0, stalled: false, complaints }, place, [folder])
    }
  }

  /** Checks the repository's structure, and reads `readData` per cent of its data. */
  async check({ readData }: { readData: number }, signal: AbortSignal): Promise<void> {
    const subset = readData > 0 ? [`--read-data-subset=${readData}%`] : []
    await this.#run(['check', ...subset], { signal, cache: await this.#fresh() })
  }

  /** Their data stays until `prune`. */
  async forget(pointIds: readonly string[], signal: AbortSignal): Promise<void> {
    const ids = PointId.array().parse(pointIds)
    while (ids.length > 0) await this.#run(['forget', ...ids.splice(0, FORGET_AT_ONCE)], { signal })
  }

  async prune(signal: AbortSignal): Promise<void> {
    await this.#run(['prune'], { signal })
  }

  async [Symbol.asyncDispose](): Promise<void> {
    const cache = await this.#freshCache
    if (cache) await rm(cache, { recursive: true, force: true })
  }

  #run(args: readonly string[], options: ResticOptions): Promise<string[]> {
    return this.#connection.restic.run(args, options)
  }

  async #snapshots(ids: readonly string[], signal: AbortSignal): Promise<Snapshots> {
    const lists: Snapshots[] = []
    const onLine = (line: string): undefined => {
      const list = parseLine(Snapshots, line)
      if (list) lists.push(list)
    }
    const complaints = await this.#run(['snapshots', '--json', '--no-lock', ...ids], {
      signal,
      onLine,
    })
    // restic passes over a snapshot that it cannot load. That must not hide the others if it is
    // damaged, but if the target was lost an older point would pass for the newest.
    const problem = failureOf({ exitCode: 0, stalled: false, complaints }, this.#connection.place)
    const skipped = complaints.filter((line) => /^(could not load|Ignoring)/.test(line))
    const [list] = lists
    if (
      !list ||
      skipped.some((line) => !/invalid data|ciphertext|not exist|no such file/.test(line))
    ) {
      throw problem
    }
    if (skipped.length > 0) this.#parts.log.warn({ skipped }, 'some restore points are damaged')
    return list
  }

  /** The full id of a snapshot, if it is in a repository that is still there. */
  async #confirm(
    start: string,
    held: HeldFolder | null,
    signal: AbortSignal,
  ): Promise<string | undefined> {
    const ids = held
      ? await held.snapshots()
      : (await this.#snapshots([start], signal)).map(({ id }) => id)
    return ids.find((id) => id.startsWith(start))
  }

  async #discard(ids: readonly string[]): Promise<void> {
    await this.forget(ids, AbortSignal.timeout(CLEAN_UP_TIME)).catch((err: unknown) =>
      this.#parts.log.error({ err, ids }, 'could not forget an incomplete snapshot'),
    )
  }

  /** A cache that starts empty. The lasting one would stand in for what the target has lost. */
  #fresh(): Promise<string | null> {
    const { staging } = this.#parts.paths
    return (this.#freshCache ??= mkdir(staging, { recursive: true })
      .then(() => mkdtemp(join(staging, 'restic-cache-')))
      .catch(() => null))
  }
}
