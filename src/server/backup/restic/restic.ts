import { mkdir, statfs, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import type { Backend } from './backend.ts'
import { enclose } from './enclosure.ts'
import { failedFor, failureOf } from './failure.ts'
import { countIn } from './output.ts'
import { runWatched, type Ending, type Observers } from './process.ts'
import { shows } from './signs.ts'

/** With less room than this, the cache would take what the state and the services need. */
const CACHE_RESERVE = 256 * 1024 * 1024

export interface ResticSetup {
  backend: Backend
  password: string
  /** The host name in this target's locks. No other machine, server or target may have it. */
  owner: string
  /** This target's own folder for what can be deleted at any time. */
  folder: string
}

export interface ResticOptions extends Observers {
  signal: AbortSignal
  /** The folder that is backed up. */
  source?: string
  /** The folder that is restored into. */
  destination?: string
  /** In place of the target's lasting cache. Null for none. */
  cache?: string | null
}

/** Runs restic on one repository. */
export class Restic {
  readonly #setup: ResticSetup

  constructor(setup: ResticSetup) {
    this.#setup = setup
  }

  /** Resolves only if restic succeeded, to what it has complained of nonetheless. */
  async run(args: readonly string[], options: ResticOptions): Promise<string[]> {
    try {
      return await this.#runCached(args, options)
    } catch (error) {
      if (!failedFor(error, 'locked')) throw error
      await this.#removeDeadLocks(options.signal)
      return this.#runCached(args, options)
    }
  }

  async #runCached(args: readonly string[], options: ResticOptions): Promise<string[]> {
    const { backend, folder } = this.#setup
    const { cache = join(folder, 'cache'), source, destination } = options
    const locks = args[0] !== 'init' && !args.includes('--no-lock')
    const shared = locks && (await this.#hasLockFile()) ? this.#flock('--shared') : []
    const attempt = (flag: string) => this.#spawn(shared, [flag, ...args], options)

    const isCached = cache !== null && (await hasRoom(cache))
    let ending = await attempt(isCached ? `--cache-dir=${cache}` : '--no-cache')
    const filledCache = (line: string) => isCached && line.includes(cache) && shows(line, 'full')
    if (ending.exitCode !== 0 && ending.complaints.some(filledCache)) {
      ending = await attempt('--no-cache')
    }
    if (ending.exitCode === 0) return ending.complaints
    const local = [cache, source, destination].filter((path) => typeof path === 'string')
    throw failureOf(ending, backend, local)
  }

  /**
   * restic takes a lock for dead if it is half an hour old, or has this host's name and a process id
   * that is not in use. After a reboot the id may be another program's, to which restic would send
   * SIGHUP. So it is shown no processes at all, and `flock` proves that none of ours is running.
   */
  async #removeDeadLocks(signal: AbortSignal): Promise<void> {
    if (!(await this.#hasLockFile())) return
    const alone = [...this.#flock('--exclusive', '--nonblock'), 'unshare', '--pid', '--kill-child']
    // If this fails, the next attempt says who holds the lock.
    await this.#spawn(alone, ['--no-cache', 'unlock'], { signal })
  }

  #flock(...flags: string[]): string[] {
    return ['flock', '--no-fork', ...flags, join(this.#setup.folder, 'running')]
  }

  /** False only on a disk too full for an empty file, which must not prevent a backup. */
  async #hasLockFile(): Promise<boolean> {
    const { folder } = this.#setup
    try {
      await mkdir(folder, { recursive: true })
      await writeFile(join(folder, 'running'), '', { flag: 'a' })
      return true
    } catch {
      return false
    }
  }

  async #spawn(wrappers: string[], args: string[], options: ResticOptions): Promise<Ending> {
    const { backend, password, owner } = this.#setup
    await using stack = new AsyncDisposableStack()
    const access = await backend.access(options.signal)
    const descriptor = stack.use(access.folder)?.fd
    const settings = (access.options ?? []).map((option) => `--option=${option}`)
    const invocation = enclose([...wrappers, 'restic', ...settings, ...args], {
      env: {
        ...access.env,
        RESTIC_REPOSITORY: access.repository,
        // From a file, restic would drop the spaces around it.
        RESTIC_PASSWORD: password,
        RESTIC_PROGRESS_FPS: '2',
      },
      files: access.files,
      hostname: owner,
      source: options.source,
    })
    // Deleting files moves no data, so only restic's own count shows that it goes on.
    const { onLine = countIn } = options
    const { patience } = backend
    return await runWatched(invocation, { ...options, onLine, patience, descriptor })
  }
}

async function hasRoom(cache: string): Promise<boolean> {
  try {
    await mkdir(cache, { recursive: true })
    const { bavail, bsize } = await statfs(cache)
    return bavail * bsize >= CACHE_RESERVE
  } catch {
    return false
  }
}
