import { spawn, type ChildProcessByStdio } from 'node:child_process'
import { once } from 'node:events'
import { request, type IncomingMessage } from 'node:http'
import { join } from 'node:path'
import type { Readable } from 'node:stream'
import { json } from 'node:stream/consumers'
import { untilAborted } from '../../../core/abort.ts'
import { CroftError, type WireError } from '../../../core/error.ts'
import { currentLocale } from '../../../core/i18n/locale.ts'
import { installationRoot } from '../../../core/installation.ts'
import { shortSocketPath } from '../../../core/socket-path.ts'
import type { Paths } from '../../paths.ts'
import { t } from './messages.ts'

const OUTPUT_TAIL = 1000

/**
 * The end of the first process of a PID namespace ends all in it, so one signal stops the server,
 * its edge and its sandboxes. As a slave, it keeps no drive busy that the host has unmounted.
 */
const ISOLATED = [
  ...['--pdeathsig', 'KILL', 'unshare', '--net', '--mount', '--propagation', 'slave'],
  ...['--pid', '--fork', '--kill-child', '--mount-proc'],
]

/** The shell stays as that first process, because Node would reap no orphans. */
const INIT = ['sh', '-c', 'ip link set lo up && "$@"; exit', 'sh']

/** A blank `croft serve` with no network but its own loopback, which ends with this daemon. */
export class Understudy implements AsyncDisposable {
  readonly #socket: string
  readonly #child: ChildProcessByStdio<null, Readable, Readable>
  /** Resolves, to the error for whoever still needs it, when it has ended. */
  readonly #ended: Promise<CroftError>

  private constructor({ data, controlSocket }: Paths) {
    const croft = [process.execPath, join(installationRoot(), 'dist/cli/main.js')]
    const serve = [...croft, '--data-dir', data, 'serve', '--listen', '127.0.0.1']
    this.#socket = controlSocket
    this.#child = spawn('setpriv', [...ISOLATED, ...INIT, ...serve], {
      env: { PATH: process.env['PATH'], LANG: `${currentLocale()}.UTF-8` },
      stdio: ['ignore', 'pipe', 'pipe'],
      // A Ctrl-C is for this daemon, which then ends the rehearsal in order.
      detached: true,
    })
    let output = ''
    const keep = (text: string): void => void (output = (output + text).slice(-OUTPUT_TAIL))
    this.#child.stderr.setEncoding('utf8').on('data', keep)
    this.#child.on('error', ({ message }) => keep(message))
    this.#ended = new Promise((resolve) => {
      this.#child.on('close', () => {
        resolve(new CroftError('Restore', t('verify.server-ended', { output }).trim()))
      })
    })
  }

  static async start(paths: Paths, signal: AbortSignal): Promise<Understudy> {
    await using undo = new AsyncDisposableStack()
    const understudy = undo.use(new Understudy(paths))
    // A server prints nothing there until it serves.
    const serving = once(understudy.#child.stdout, 'data').then(() => null)
    const failure = await untilAborted(Promise.race([serving, understudy.#ended]), signal)
    if (failure) throw failure
    undo.move()
    return understudy
  }

  async call(method: string, params: object, signal: AbortSignal): Promise<unknown> {
    const { result, error } = await this.#post({ jsonrpc: '2.0', id: 1, method, params }, signal)
    if (error) throw CroftError.fromWire(error)
    return result
  }

  /** Nothing in it is worth an orderly stop, for which a package could take half an hour. */
  async [Symbol.asyncDispose](): Promise<void> {
    this.#child.kill('SIGKILL')
    await this.#ended
  }

  async #post(body: object, signal: AbortSignal): Promise<{ result?: unknown; error?: WireError }> {
    using socket = shortSocketPath(this.#socket)
    const headers = { 'content-type': 'application/json' }
    const route = { socketPath: socket.path, method: 'POST', path: '/rpc/v1', agent: false }
    try {
      const sent = request({ ...route, headers, signal }).end(JSON.stringify(body))
      const [response] = (await once(sent, 'response')) as [IncomingMessage]
      return (await json(response)) as { result?: unknown; error?: WireError }
    } catch {
      signal.throwIfAborted()
      await this[Symbol.asyncDispose]()
      throw await this.#ended
    }
  }
}
