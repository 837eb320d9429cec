import type { ChildProcessWithoutNullStreams } from 'node:child_process'
import { once } from 'node:events'
import { mkdtemp, readFile, realpath, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { localClient } from '../../src/client/node.ts'
import { tunnelPathsFor, type TunnelPaths } from '../../src/server/paths.ts'
import { build } from './build.ts'
import type { Namespace } from './namespace.ts'
import { until, type Outcome } from './process.ts'
import { CROFT } from './server.ts'

export interface TestTunnelOptions {
  /** For `croft tunnel serve`. */
  args?: string[]
  env?: NodeJS.ProcessEnv
}

/** The built `croft tunnel serve` on a test host, with one subnet and no password yet. */
export class TestTunnel implements AsyncDisposable {
  readonly namespace: Namespace
  /** A scratch folder, which holds the data directory and goes with the tunnel. */
  readonly directory: string
  readonly paths: TunnelPaths
  /** Holds the tunnel's root certificate. */
  readonly caFile: string
  /** What the latest daemon has printed, on both streams. */
  output = ''
  daemon!: ChildProcessWithoutNullStreams
  readonly #options: TestTunnelOptions

  private constructor(namespace: Namespace, directory: string, options: TestTunnelOptions) {
    this.namespace = namespace
    this.directory = directory
    this.paths = tunnelPathsFor(join(directory, 'data'))
    this.caFile = join(directory, 'ca.crt')
    this.#options = options
  }

  /** Dispose of it before its namespace. */
  static async start(namespace: Namespace, options: TestTunnelOptions = {}): Promise<TestTunnel> {
    await build('cli')
    const directory = await realpath(await mkdtemp(join(tmpdir(), 'croft-tunnel-')))
    const tunnel = new TestTunnel(namespace, directory, options)
    await using undo = new AsyncDisposableStack()
    undo.use(tunnel)
    await tunnel.restart()
    const authority = await readFile(join(tunnel.paths.data, 'ca/authority.json'), 'utf8')
    await writeFile(tunnel.caFile, JSON.parse(authority).root.certificate)
    undo.move()
    return tunnel
  }

  get running(): boolean {
    return this.daemon?.exitCode === null && this.daemon.signalCode === null
  }

  /** Of its pages, as it has printed it. */
  get url(): string {
    return /https:\/\/\S+/.exec(this.output)![0]
  }

  /** Undefined if it was set up when it last started. */
  get setupCode(): string | undefined {
    return /#code=(\S+)/.exec(this.output)?.[1]
  }

  /** Starts a new daemon on the same data. One that still runs is shut down first. */
  async restart(args = this.#options.args ?? []): Promise<void> {
    await this.shutdown()
    this.daemon = this.namespace.spawn(this.#command('serve', ...args), { env: this.#options.env })
    this.output = ''
    // The daemon prints nothing on stdout until it serves, and then all at once.
    let ready = false
    this.daemon.stdout.once('data', () => (ready = true))
    for (const stream of [this.daemon.stdout, this.daemon.stderr]) {
      stream.setEncoding('utf8').on('data', (chunk) => (this.output += chunk))
    }
    const closed = once(this.daemon, 'close')
    await until('the tunnel to start', () => ready || !this.running)
    if (this.running) return
    await closed
    throw new Error(`The tunnel did not start:\n${this.output}`)
  }

  /** Ends the daemon alone, as a crash would. */
  kill(): Promise<void> {
    return this.#end('SIGKILL')
  }

  shutdown(): Promise<void> {
    return this.#end('SIGTERM')
  }

  /** Runs `croft tunnel` with these arguments. */
  croft(...args: string[]): Promise<Outcome> {
    return this.croftWith({}, ...args)
  }

  croftWith(
    { input, env }: { input?: string; env?: NodeJS.ProcessEnv },
    ...args: string[]
  ): Promise<Outcome> {
    return this.namespace.attempt(this.#command(...args), {
      input,
      env: { ...this.#options.env, ...env },
    })
  }

  /** Calls a method as the owner. A failure is thrown as the `CroftError` that it was. */
  call(method: string, params: unknown = {}): Promise<any> {
    return localClient(this.paths.controlSocket).request(method, params)
  }

  /** The public state. */
  async state(): Promise<any> {
    return (await this.call('db.dump')).value
  }

  /** Adds a device, and returns its address and its WireGuard file. */
  async addDevice(params: object): Promise<{ subnet: string; ip: string; config: string }> {
    const { subnet, ip } = await this.call('device.add', params)
    return { subnet, ip, config: await this.call('device.show-config', { ip }) }
  }

  async [Symbol.asyncDispose](): Promise<void> {
    try {
      // wireguard-go keeps its socket outside the namespace, and a killed daemon has left it running.
      await (this.running ? this.shutdown() : this.croft('shutdown'))
    } finally {
      await rm(this.directory, { recursive: true, force: true })
    }
  }

  #command(...args: string[]) {
    return [...CROFT, 'tunnel', '--data-dir', this.paths.data, ...args] as const
  }

  async #end(signal: NodeJS.Signals): Promise<void> {
    if (this.running) this.daemon.kill(signal)
    await until('the tunnel to exit', () => !this.running)
  }
}
