import { existsSync } from 'node:fs'
import { readFile, writeFile } from 'node:fs/promises'
import { CroftError } from '../../core/error.ts'
import type { Paths } from '../../server/paths.ts'
import { t } from './messages.ts'

const NODE_FLAGS = [
  // The daemon allocates little, and V8 would otherwise keep tens of megabytes for young objects.
  '--max-semi-space-size=1',
  '--disable-warning=ExperimentalWarning',
]

/** Places in /proc/<pid>/stat, counted from after the name. */
const STATE = 0
const START_TIME = 19

/** Ends the record of a process that only shows why it could not start. */
const FAILED = 'failed\n'

/** Returns only in a process that was started with the settings for a daemon. */
export function becomeDaemon(): void {
  if (!NODE_FLAGS.every((flag) => process.execArgv.includes(flag))) reexecute()
  // It would make the threads of HAProxy, and of other children, wait for each other.
  delete process.env['MALLOC_ARENA_MAX']
}

/** Runs this command line again with the code now on disk. The pid and the streams stay. */
export function reexecute(): never {
  if (!process.execve) throw new CroftError('InvalidRequest', t('serve.not-linux'))
  const flags = process.execArgv.filter((flag) => !NODE_FLAGS.includes(flag))
  const args = [process.execPath, ...NODE_FLAGS, ...flags, ...process.argv.slice(1)]
  // Each thread would otherwise keep a heap of its own, 2 MB in all.
  return process.execve(process.execPath, args, { ...process.env, MALLOC_ARENA_MAX: '1' })
}

/** Lets others wait for the process itself, which lets go of its lock to reload and to end. */
export async function recordProcess(
  paths: Pick<Paths, 'lock'>,
  { failed = false } = {},
): Promise<void> {
  await writeFile(paths.lock, `${(await identify(process.pid)) ?? ''}${failed ? FAILED : ''}`)
}

/** The pid of a process that has stayed after a failed start. It has no control socket. */
export async function failedDaemon(paths: Pick<Paths, 'lock'>): Promise<number | null> {
  const recorded = await readFile(paths.lock, 'utf8').catch(() => '')
  if (!recorded.endsWith(FAILED)) return null
  const pid = Number.parseInt(recorded)
  const identity = await identify(pid)
  return identity !== null && recorded === identity + FAILED ? pid : null
}

export async function daemonIsGone(paths: Pick<Paths, 'lock'>): Promise<boolean> {
  if (!existsSync(paths.lock)) return true
  const recorded = await readFile(paths.lock, 'utf8')
  if (recorded === (await identify(Number.parseInt(recorded)))) return false
  // Only now, since holding the lock even for a moment could refuse a daemon that is reloading.
  const { FileLock } = await import('../../core/lock.ts')
  await using lock = await FileLock.acquire(paths.lock)
  return lock !== null
}

/** The pid and the time at which it started, for pids are reused. Null once it has ended. */
async function identify(pid: number): Promise<string | null> {
  const stat = await readFile(`/proc/${pid}/stat`, 'utf8').catch(() => null)
  if (stat === null) return null
  // The name before these fields may hold anything.
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ')
  return fields[STATE] === 'Z' ? null : `${pid} ${fields[START_TIME] ?? ''}\n`
}
