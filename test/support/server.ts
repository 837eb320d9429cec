import type { ChildProcessWithoutNullStreams } from 'node:child_process'
import { once } from 'node:events'
import { chmod, mkdtemp, readFile, realpath, rm, writeFile } from 'node:fs/promises'
import { request } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { CroftError } from '../../src/core/error.ts'
import { installationRoot } from '../../src/core/installation.ts'
import type { Command } from '../../src/core/run.ts'
import { shortSocketPath } from '../../src/core/socket-path.ts'
import { pathsFor, type Paths } from '../../src/server/paths.ts'
import { build } from './build.ts'
import { leftovers, removeLeftovers } from './leftovers.ts'
import { Namespace } from './namespace.ts'
import { until, type Outcome } from './process.ts'

export const CROFT: Command = [process.execPath, join(installationRoot(), 'dist/cli/main.js')]

export interface TestServerOptions {
  /** For `croft serve`. Without any, it listens on ports 80 and 443 of its namespace. */
  args?: string[]
  env?: NodeJS.ProcessEnv
  /** What the host's resolv.conf names. The default is a loopback stub that nobody runs. */
  nameserver?: string
  /** Runs before the first start, to add links (call them `eth<n>`) or to take ports. */
  prepare?: (namespace: Namespace, directory: string) => Promise<unknown>
}

/** The built `croft serve`, alone on a test host, with a data directory of its own. */
export class TestServer implements AsyncDisposable {
  readonly namespace: Namespace
  /** A scratch folder, which holds the data directory and goes with the server. */
  readonly directory: string
  readonly paths: Paths
  /** Holds the server's root certificate. */
  readonly caFile: string
  /** What the latest daemon has printed, on both streams. */
  output = ''
  daemon!: ChildProcessWithoutNullStreams
  readonly #options: TestServerOptions

  private constructor(namespace: Namespace, directory: string, options: TestServerOptions) {
    this.namespace = namespace
    this.directory = directory
    this.paths = pathsFor(join(directory, 'data'))
    this.caFile = join(directory, 'ca.crt')
    this.#options = options
  }

  static async start(options: TestServerOptions = {}): Promise<TestServer> {
    await build('cli', 'agent', 'helper')
    const namespace = await Namespace.create()
    const directory = await realpath(await mkdtemp(join(tmpdir(), 'croft-test-')))
    const server = new TestServer(namespace, directory, options)
    await using undo = new AsyncDisposableStack()
    undo.use(server)
    await chmod(directory, 0o755)
    const resolvConf = join(directory, 'resolv.conf')
    await writeFile(resolvConf, `nameserver ${options.nameserver ?? '127.0.0.53'}\n`)
    await namespace.run(['mount', '--bind', resolvConf, '/etc/resolv.conf'])
    await options.prepare?.(namespace, directory)
    await server.restart()
    await server.refreshCa()
    undo.move()
    return server
  }

  get running(): boolean {
    return this.daemon?.exitCode === null && this.daemon.signalCode === null
  }

  /** The environment in which `CROFT` addresses this server. */
  get env(): NodeJS.ProcessEnv {
    return { ...this.#options.env, CROFT_DATA_DIR: this.paths.data }
  }

  /** Starts a new daemon on the same data. One that still runs is shut down first. */
  async restart(): Promise<void> {
    await this.shutdown()
    const command = [...CROFT, 'serve', ...(this.#options.args ?? [])] as const
    this.daemon = this.namespace.spawn(command, { env: this.env })
    this.output = ''
    // The daemon prints nothing on stdout until it serves, and then all at once.
    let ready = false
    this.daemon.stdout.once('data', () => (ready = true))
    for (const stream of [this.daemon.stdout, this.daemon.stderr]) {
      stream.setEncoding('utf8').on('data', (chunk) => (this.output += chunk))
    }
    const closed = once(this.daemon, 'close')
    await until('the server to start', () => ready || !this.running)
    if (this.running) return
    await closed
    throw new Error(`The server did not start:\n${this.output}`)
  }

  /** Has `curl` trust the root certificate that the server has now, and gives that. */
  async refreshCa(): Promise<string> {
    const certificate = await this.#request('GET', '/ca.crt')
    await writeFile(this.caFile, certificate)
    return certificate
  }

  /** Ends the daemon alone, as a crash would. */
  kill(): Promise<void> {
    return this.#end('SIGKILL')
  }

  shutdown(): Promise<void> {
    return this.#end('SIGTERM')
  }

  async #end(signal: NodeJS.Signals): Promise<void> {
    if (this.running) this.daemon.kill(signal)
    await until('the daemon to exit', () => !this.running)
  }

  croft(...args: string[]): Promise<Outcome> {
    return this.croftWith({}, ...args)
  }

  croftWith(
    { input, env }: { input?: string | Uint8Array; env?: NodeJS.ProcessEnv },
    ...args: string[]
  ): Promise<Outcome> {
    return this.namespace.attempt([...CROFT, ...args], { input, env: { ...this.env, ...env } })
  }

  /** Calls a method as the owner. A failure is thrown as the `CroftError` that it was. */
  async call(method: string, params: unknown = {}): Promise<any> {
    const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method, params })
    const { result, error } = JSON.parse(await this.#request('POST', '/rpc/v1', body))
    if (error) throw CroftError.fromWire(error)
    return result
  }

  /** Installs or updates without the command line. A failure is thrown as by `call`. */
  async sideload(file: string, choices = {}): Promise<void> {
    const { upload } = await this.call('package.sideload', choices)
    const answer = await this.#request('POST', `/rest/rpc/${upload}`, await readFile(file))
    const { error } = JSON.parse(answer)
    if (error) throw CroftError.fromWire(error)
  }

  async #request(method: string, path: string, body?: string | Buffer): Promise<string> {
    const headers = typeof body === 'string' ? { 'content-type': 'application/json' } : {}
    // The data directory may be on a disk that only the test host has mounted.
    using socket = shortSocketPath(this.namespace.reach(this.paths.controlSocket))
    const sent = request({ socketPath: socket.path, method, path, headers, agent: false }).end(body)
    const [response] = await once(sent, 'response')
    return text(response)
  }

  /** The public state. */
  async state(): Promise<any> {
    return (await this.call('db.dump')).value
  }

  /** Runs curl on the server's host, trusting its CA. */
  async curl(...args: string[]): Promise<Outcome> {
    const flags = ['--silent', '--show-error', '--noproxy', '*', '--max-time', '30']
    return this.namespace.attempt(['curl', ...flags, '--cacert', this.caFile, ...args])
  }

  async install(file: string): Promise<void> {
    const { exitCode, stderr } = await this.croft('install', file, '--yes')
    if (exitCode !== 0) throw new Error(`Could not install ${file}:\n${stderr}`)
  }

  /** Mounts, loop devices, links, rules, cgroups and processes. Empty after a shutdown. */
  leftovers(): Promise<string[]> {
    return leftovers(this.namespace, this.paths)
  }

  async [Symbol.asyncDispose](): Promise<void> {
    try {
      await this.shutdown()
    } finally {
      await removeLeftovers(this.namespace, this.paths)
      await rm(this.directory, { recursive: true, force: true })
    }
  }
}
