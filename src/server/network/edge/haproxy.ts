import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { open, readFile, rm, truncate } from 'node:fs/promises'
import { join, relative } from 'node:path'
import type { Logger } from 'pino'
import { CroftError } from '../../../core/error.ts'
import type { Config } from './config.ts'
import { Generations } from './generations.ts'
import { MasterCli, type ProcessTable } from './master-cli.ts'
import { t } from './messages.ts'
import type { Endpoint } from './ports.ts'
import { poll, Processes } from './processes.ts'
import { programEnvironment } from './program.ts'

const LOAD_TIMEOUT = 30_000
const ATTACH_TIMEOUT = 15_000
const MAX_OLD_WORKERS = 128
const MAX_REASON = 2000

export interface HaproxyOptions {
  /** For configs, the master's socket and its output. */
  directory: string
  /** The working directory, and so the workers' root. */
  jail: string
  log: Logger
}

interface Running {
  master: number
  worker: number
  digest: string
  endpoints: readonly Endpoint[]
}

/** One HAProxy master and its workers, which do not depend on this process. One call at a time. */
export class Haproxy {
  readonly #options: HaproxyOptions
  readonly #socket: string
  readonly #outputFile: string
  readonly #generations: Generations
  readonly #processes: Processes
  readonly #cli: MasterCli
  #running: Running | null = null

  constructor(options: HaproxyOptions) {
    this.#options = options
    this.#socket = join(options.directory, 'master.sock')
    this.#outputFile = join(options.directory, 'output')
    this.#generations = generationsIn(options.directory)
    this.#processes = new Processes(this.#generations.configFile())
    this.#cli = new MasterCli(this.#socket)
  }

  get endpoints(): readonly Endpoint[] {
    return this.#running?.endpoints ?? []
  }

  /** Whether one runs from `directory`. Unlike `attach`, it only looks. */
  static runsFrom(directory: string): boolean {
    return new Processes(generationsIn(directory).configFile()).list().length > 0
  }

  get alive(): boolean {
    if (!this.#running) return false
    const { master, worker } = this.#running
    return this.#processes.includes(master) && this.#processes.includes(worker)
  }

  /** Takes over what is running. Whatever cannot say what it serves is ended. */
  async attach(): Promise<void> {
    const found = await poll(ATTACH_TIMEOUT, async () => {
      const running = await this.#inspect().catch(() => null)
      return running ?? (this.#processes.list().length > 0 ? null : 'none')
    })
    if (found !== null && found !== 'none') this.#running = found
    else await this.terminate()
  }

  /** Starts or reloads. If it throws, what was being served still is. */
  async load(config: Config, endpoints: readonly Endpoint[]): Promise<void> {
    if (config.digest === this.#running?.digest) return this.#cli.reopenAll(this.#running.worker)
    await this.#takeOutput()
    await this.#generations.write(config, endpoints)
    await this.#generations.select(config.digest)
    await (this.#running ? this.#reload() : this.#start())
    await this.attach()

    const complaints = await this.#takeOutput()
    const serving = this.#running?.digest
    await this.#generations.keepOnly(serving ?? config.digest)
    if (serving === config.digest) return
    const reason = complaints.join(' ').slice(0, MAX_REASON) || t('edge.no-answer')
    throw new CroftError('Network', t('edge.rejected', { reason }))
  }

  /** Closes backends in every worker, old ones included, or else ends what it cannot reach. */
  async close(matches: (backend: string) => boolean): Promise<void> {
    const table = await this.#cli.processes()
    if (!table?.worker) return this.terminate()
    for (const worker of [table.worker, ...table.oldWorkers]) {
      try {
        await this.#cli.close(worker, (await this.#cli.backends(worker)).filter(matches))
      } catch {
        // Most likely it has just finished. If not, it must not go on serving what it should not.
        this.#processes.signal(worker, 'SIGKILL')
      }
    }
  }

  async terminate(): Promise<void> {
    await this.#processes.terminate()
    this.#running = null
    await rm(this.#socket, { force: true })
  }

  async #inspect(): Promise<Running | null> {
    const table = await this.#cli.processes()
    if (!table?.worker) return null
    const digest = await this.#cli.description(table.worker)
    if (digest === null) return null
    const endpoints = await this.#generations.endpoints(digest)
    return { master: table.master, worker: table.worker, digest, endpoints }
  }

  async #start(): Promise<void> {
    const { jail } = this.#options
    // A file, because a pipe would break when the daemon ends.
    await using output = await open(this.#outputFile, 'a', 0o600)
    // Relative, because the whole path may be too long for a socket, or have a comma in it.
    const socket = `unix@${relative(jail, this.#socket)},mode,600`
    const child = spawn('haproxy', ['-W', '-f', this.#generations.configFile(), '-S', socket], {
      cwd: jail,
      env: programEnvironment(),
      detached: true,
      stdio: ['ignore', output.fd, output.fd],
    })
    child.unref()
    await once(child, 'spawn')
    await poll(
      LOAD_TIMEOUT,
      async () => child.exitCode ?? child.signalCode ?? this.#cli.processes(),
    )
  }

  async #reload(): Promise<void> {
    const before = await this.#cli.processes()
    if (!before) return
    // Each holds its memory for as long as one connection stays open.
    const surplus = before.oldWorkers.slice(0, 1 - MAX_OLD_WORKERS)
    for (const pid of surplus) this.#processes.signal(pid, 'SIGTERM')
    await this.#cli.reload()
    await poll<ProcessTable | 'gone'>(LOAD_TIMEOUT, async () => {
      const table = await this.#cli.processes()
      if (table) return table.reloads > before.reloads ? table : null
      return this.#processes.includes(before.worker ?? before.master) ? null : 'gone'
    })
  }

  /** Empties HAProxy's output, and returns and logs its alerts. */
  async #takeOutput(): Promise<string[]> {
    const output = await readFile(this.#outputFile, 'utf8').catch(() => '')
    if (output !== '') await truncate(this.#outputFile)
    const alerts = Array.from(output.matchAll(/^\[ALERT\].*? : (.*)$/gm), ([, line = '']) => line)
    for (const alert of alerts) this.#options.log.info({ alert }, 'HAProxy reports')
    return alerts
  }
}

function generationsIn(directory: string): Generations {
  return new Generations(join(directory, 'configs'))
}
