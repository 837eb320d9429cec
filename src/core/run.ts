import { spawn, type ChildProcess } from 'node:child_process'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import type { ErrorKind } from './error-codes.ts'
import { CroftError, hasErrno } from './error.ts'
import { t } from './messages.ts'

export type Command = readonly [program: string, ...args: string[]]

export interface RunOptions {
  /** The kind of the error when the command fails. */
  kind?: ErrorKind
  input?: string | Uint8Array | Readable
  /** Milliseconds. Pass `Infinity` for work of unknown length. */
  timeout?: number
  signal?: AbortSignal
  cwd?: string
  /** Added to this process's environment. */
  env?: NodeJS.ProcessEnv
  /** Open descriptors that the command receives as 3, 4 and so on. */
  descriptors?: readonly number[]
  /** Sees standard error as it arrives, for progress. */
  onStderr?: (text: string) => void
  /** Takes the output as it arrives, however long it is. None of it is then returned. */
  onStdout?: (chunk: Buffer) => void
}

const DEFAULT_TIMEOUT = 60_000
const MAX_OUTPUT = 16 * 1024 * 1024
const STDERR_TAIL = 4096
const BROKEN_PIPE = /SIGPIPE|Broken pipe|Connection reset by peer/

/** Runs a program without a shell and returns its output. `error.info.exitCode` tells how it failed. */
export function run(command: Command, options: RunOptions = {}): Promise<string> {
  return runPiped([command], options)
}

/** Runs `a | b | c`. It fails if any of them does, and returns only when all have ended. */
export async function runPiped(
  commands: readonly [Command, ...Command[]],
  options: RunOptions = {},
): Promise<string> {
  options.signal?.throwIfAborted()
  const program = commands[0][0]
  const children: ChildProcess[] = []
  const endings: Promise<void>[] = []
  const failure = new AbortController()
  const fail = (error: unknown): void => failure.abort(error)
  // A writer whose reader has failed may be the first to be seen ending, but the reader knows why.
  const cutOff: unknown[] = []
  const failUnlessCutOff = (error: unknown): void => {
    if (BROKEN_PIPE.test(CroftError.from(error).message)) cutOff.push(error)
    else fail(error)
  }
  const stop = AbortSignal.any([failure.signal, ...(options.signal ? [options.signal] : [])])
  stop.addEventListener('abort', () => children.forEach(kill), { once: true })

  for (const command of commands) {
    const upstream = children.at(-1)?.stdout
    const child = spawn(command[0], command.slice(1), {
      cwd: options.cwd,
      env: { ...process.env, ...options.env },
      stdio: [upstream ?? 'pipe', 'pipe', 'pipe', ...(options.descriptors ?? [])],
    })
    // The child has its own copy, and the bytes must not come through this process.
    upstream?.destroy()
    children.push(child)
    const isLast = children.length === commands.length
    endings.push(ending(child, command[0], options).catch(isLast ? fail : failUnlessCutOff))
    if (child.pid === undefined) break
  }

  const output: Buffer[] = []
  let size = 0
  children.at(-1)?.stdout?.on('data', (chunk: Buffer) => {
    if (options.onStdout) return options.onStdout(chunk)
    size += chunk.length
    if (size <= MAX_OUTPUT) output.push(chunk)
    else fail(new CroftError('Unknown', t('run.too-much-output', { program, limit: MAX_OUTPUT })))
  })
  feed(children[0], options.input, fail)

  const timeout = options.timeout ?? DEFAULT_TIMEOUT
  const expire = (): void =>
    fail(new CroftError('Timeout', t('run.timed-out', { program, seconds: timeout / 1000 })))
  const timer = Number.isFinite(timeout) ? setTimeout(expire, timeout) : undefined
  await Promise.all(endings)
  clearTimeout(timer)
  stop.throwIfAborted()
  if (cutOff.length > 0) throw cutOff[0]
  return Buffer.concat(output).toString()
}

function kill(child: ChildProcess): void {
  child.kill('SIGKILL')
  // A grandchild may still hold the other ends, and must not keep the caller waiting.
  child.stdout?.destroy()
  child.stderr?.destroy()
}

function feed(
  child: ChildProcess | undefined,
  input: RunOptions['input'],
  fail: (error: unknown) => void,
): void {
  if (!child?.stdin) return
  // A command may end without reading everything; its exit status decides.
  child.stdin.on('error', () => undefined)
  if (!(input instanceof Readable)) {
    child.stdin.end(input)
    return
  }
  pipeline(input, child.stdin).catch((error: unknown) => {
    if (!hasErrno(error, 'EPIPE', 'ECONNRESET', 'ERR_STREAM_PREMATURE_CLOSE')) fail(error)
  })
}

function ending(child: ChildProcess, program: string, options: RunOptions): Promise<void> {
  const kind = options.kind ?? 'Unknown'
  let stderr = ''
  child.stderr?.setEncoding('utf8').on('data', (text: string) => {
    stderr = (stderr + text).slice(-STDERR_TAIL)
    options.onStderr?.(text)
  })
  return new Promise((resolve, reject) => {
    child.on('error', (cause) => {
      const missing = hasErrno(cause, 'ENOENT')
      reject(
        missing
          ? new CroftError(kind, t('run.not-found', { program }), { cause })
          : CroftError.from(cause, kind),
      )
    })
    child.on('close', (exitCode, signal) => {
      if (exitCode === 0) return resolve()
      const status = signal ?? String(exitCode)
      const message = t('run.failed', { program, status, output: stderr.trim() })
      reject(new CroftError(kind, message, { info: { exitCode, signal } }))
    })
  })
}
