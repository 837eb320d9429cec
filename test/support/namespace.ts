import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process'
import { readlinkSync } from 'node:fs'
import { run, type Command, type RunOptions } from '../../src/core/run.ts'
import { findProcesses, killAll, outcomeOf, until, type Outcome } from './process.ts'

export interface SpawnOptions {
  /** Added to this process's environment. */
  env?: NodeJS.ProcessEnv
  cwd?: string
}

export interface LinkOptions {
  /** The name of the interface at both ends. */
  name?: string
  /** The address of this end, such as `192.168.50.1/24`. */
  address: string
  peerAddress: string
}

/** A test host: network and mount namespaces of its own, with nothing but loopback at first. */
export class Namespace implements AsyncDisposable {
  /** A process inside, which names the namespaces and ends with the test run at the latest. */
  readonly pid: number
  readonly #holder: ChildProcessWithoutNullStreams
  readonly #identity: string
  #disposed = false

  private constructor(holder: ChildProcessWithoutNullStreams) {
    this.#holder = holder
    this.pid = holder.pid!
    this.#identity = readlinkSync(`/proc/${this.pid}/ns/net`)
  }

  static async create(): Promise<Namespace> {
    const holder = spawn('unshare', ['--net', '--mount', '--propagation', 'private', 'cat'])
    // An echo from cat proves that unshare is done, so that nothing can enter the host's by mistake.
    await new Promise((resolve, reject) => {
      holder.stdout.once('data', resolve)
      holder.once('error', reject)
      holder.once('exit', () => reject(new Error('Cannot make a namespace. Run as root: npm test')))
      holder.stdin.on('error', () => undefined).write('\n')
    })
    const namespace = new Namespace(holder)
    await namespace.run(['ip', 'link', 'set', 'lo', 'up'])
    return namespace
  }

  /** `command`, made to run inside. It keeps the pid of the process that is spawned. */
  wrap(command: Command, cwd = process.cwd()): Command {
    if (this.#disposed) throw new Error('This namespace is gone')
    return ['nsenter', `--target=${this.pid}`, '--net', '--mount', 'env', '-C', cwd, ...command]
  }

  /** A path by which this process sees what is at `path` inside, where it may be on another mount. */
  reach(path: string): string {
    return `/proc/${this.pid}/root${path}`
  }

  /** Returns the command's output, and throws if it fails. */
  run(command: Command, options: RunOptions = {}): Promise<string> {
    return run(this.wrap(command, options.cwd), options)
  }

  /** Returns the command's output and exit code, whether or not it fails. */
  attempt(
    command: Command,
    options: SpawnOptions & { input?: string | Uint8Array } = {},
  ): Promise<Outcome> {
    return outcomeOf(this.spawn(command, options), options.input)
  }

  /** The process ends with the namespace at the latest. */
  spawn(command: Command, options: SpawnOptions = {}): ChildProcessWithoutNullStreams {
    const [program, ...args] = this.wrap(command, options.cwd)
    return spawn(program, args, { env: { ...process.env, ...options.env } })
  }

  /** Joins two hosts by a cable. Routes beyond it are the test's to add. */
  async link(other: Namespace, { name = 'eth0', address, peerAddress }: LinkOptions) {
    const peer = ['peer', 'name', name, 'netns', String(other.pid)]
    await this.run(['ip', 'link', 'add', name, 'type', 'veth', ...peer])
    await this.#configure(name, address)
    await other.#configure(name, peerAddress)
    for (const end of [this, other]) await end.untilUp(name)
  }

  /** The kernel takes up to a second to notice a cable, and Node sees no address until it has. */
  untilUp(name: string): Promise<void> {
    const isUp = async () => (await this.run(['ip', 'link', 'show', name])).includes('state UP')
    return until(`${name} to come up`, isUp)
  }

  async #configure(name: string, address: string): Promise<void> {
    const immediately = address.includes(':') ? ['nodad'] : []
    await this.run(['ip', 'address', 'add', address, 'dev', name, ...immediately])
    await this.run(['ip', 'link', 'set', name, 'up'])
  }

  /** Everything that was started inside and still runs. */
  processes(): number[] {
    const inside = findProcesses((folder) => readlinkSync(`${folder}/ns/net`) === this.#identity)
    return inside.filter((pid) => pid !== this.pid)
  }

  async [Symbol.asyncDispose](): Promise<void> {
    // Once the holder is gone the kernel may give its identity to someone else's namespace.
    if (this.#disposed) return
    this.#disposed = true
    await killAll(() => this.processes())
    this.#holder.kill('SIGKILL')
  }
}
