import { spawn } from 'node:child_process'
import { addAbortListener, once } from 'node:events'
import { createInterface } from 'node:readline'
import type { Readable } from 'node:stream'
import type { Invocation } from './enclosure.ts'
import { complaintOf } from './output.ts'
import { isHopeless } from './signs.ts'
import { StallWatch, usageOf, type Usage } from './stall.ts'

/** Milliseconds in which an interrupted restic may remove its lock. */
const GRACE = 2000
const MAX_COMPLAINTS = 40

export interface Observers {
  /** Takes each line of standard output. It may return a count that grows as work is done. */
  onLine?: ((line: string) => number | undefined) | undefined
  onUsage?: ((usage: Usage) => void) | undefined
}

export interface WatchOptions extends Observers {
  signal: AbortSignal
  /** Seconds without progress after which the program is ended. */
  patience: number
  descriptor?: number | undefined
}

export interface Ending {
  /** Null if a signal ended it. */
  exitCode: number | null
  stalled: boolean
  /** The first and the last lines of standard error. */
  complaints: string[]
}

/** Runs restic or rclone until it ends, stalls, or retries what can never succeed. */
export async function runWatched(
  { command: [program, ...args], env }: Invocation,
  { signal, patience, descriptor, onLine, onUsage }: WatchOptions,
): Promise<Ending> {
  signal.throwIfAborted()
  // Detached, it has no terminal on which to ask for a password or to get the daemon's Ctrl-C.
  const child = spawn(program, args, {
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe', descriptor ?? 'ignore'],
  })
  await once(child, 'spawn')
  const ending: Ending = { exitCode: null, stalled: false, complaints: [] }
  const ended = Promise.withResolvers<unknown>()
  child.once('close', ended.resolve)

  using stack = new DisposableStack()
  let stopping = false
  const stop = (): void => {
    if (stopping || stack.disposed) return
    stopping = true
    child.kill('SIGINT')
    stack.use(setTimeout(() => child.kill('SIGKILL'), GRACE))
    // Not even that ends a process which waits for a dead drive.
    stack.use(setTimeout(ended.resolve, 3 * GRACE))
  }
  stack.use(addAbortListener(signal, stop))

  const watch = new StallWatch(patience)
  let printed = 0
  eachLine(child.stdout, (line) => {
    printed += Buffer.byteLength(line) + 1
    const count = onLine?.(line)
    if (count !== undefined) watch.progress(count)
  })
  eachLine(child.stderr, (line) => {
    const complaint = complaintOf(line)
    // What it says about being interrupted would hide the cause.
    if (complaint === '' || stopping) return
    if (ending.complaints.push(complaint) > MAX_COMPLAINTS) {
      ending.complaints.splice(MAX_COMPLAINTS / 2, 1)
    }
    watch.hear(complaint)
    if (isHopeless(complaint)) stop()
  })
  const look = (): void => {
    const total = child.pid === undefined ? null : usageOf(child.pid)
    const usage = total && { ...total, written: Math.max(0, total.written - printed) }
    if (usage) onUsage?.(usage)
    if (!watch.tick(usage) || stopping) return
    ending.stalled = true
    stop()
  }
  stack.use(setInterval(look, 1000))

  await ended.promise
  // Work that was finished before the interrupt arrived has still been done.
  if (child.exitCode !== 0) signal.throwIfAborted()
  return { ...ending, exitCode: child.exitCode }
}

function eachLine(input: Readable | null, listener: (line: string) => void): void {
  if (input) createInterface({ input }).on('line', listener)
}
