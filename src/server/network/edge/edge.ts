import { chmod, chown, mkdir, readdir, rm } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import pLimit from 'p-limit'
import type { Logger } from 'pino'
import { CroftError } from '../../../core/error.ts'
import type { Paths } from '../../paths.ts'
import type { CertificateAuthority } from '../ca/authority.ts'
import { admit } from './admit.ts'
import { renderConfig, type Settings, type Site } from './config.ts'
import { INNER_SOCKET, innerSocket } from './frontends.ts'
import { Haproxy } from './haproxy.ts'
import type { EdgePlan, Refusal } from './plan.ts'
import type { Endpoint } from './ports.ts'
import { checkProgram } from './program.ts'
import { backendsOf, stillAllowed, survivesFailure } from './routes.ts'
import { threadsForThisMachine } from './threads.ts'

/** In the gap that distributions and systemd leave unassigned, so that it owns nothing else. */
export const WORKER_ID = 65529
const WATCH_INTERVAL = 500
const MAX_RESTART_DELAY = 30_000
const RETRY_INTERVAL = 10_000
const RENEWAL_INTERVAL = 10 * 60 * 1000

export interface EdgeOptions {
  paths: Pick<Paths, 'run' | 'apiSocket'>
  log: Logger
  ca: CertificateAuthority
}

/** The latest plan that HAProxy took, which is what a restart or a renewal serves again. */
interface Served {
  plan: EdgePlan
  time: number
  /** HAProxy does not run without one. */
  anyPort: boolean
  /** Nothing was refused. */
  complete: boolean
}

/** Whether an edge runs for this server, whichever daemon started it. */
export function edgeIsRunning(paths: Pick<Paths, 'run'>): boolean {
  return Haproxy.runsFrom(directoryOf(paths))
}

function directoryOf({ run }: Pick<Paths, 'run'>): string {
  return join(run, 'edge')
}

/** Keeps HAProxy serving the latest plan, with current certificates. */
export class Edge {
  readonly #options: EdgeOptions
  readonly #directory: string
  readonly #settings: Omit<Settings, 'rootPem'>
  readonly #haproxy: Haproxy
  #served: Served | null = null
  readonly #enqueue = pLimit(1)
  #timer: NodeJS.Timeout | undefined
  #closed = false

  private constructor(options: EdgeOptions) {
    const { paths, log } = options
    this.#options = options
    this.#directory = directoryOf(paths)
    this.#haproxy = new Haproxy({ directory: this.#directory, jail: dirname(paths.apiSocket), log })
    this.#settings = {
      workerId: process.getuid?.() === 0 ? WORKER_ID : null,
      threads: threadsForThisMachine(),
      apiSocket: basename(paths.apiSocket),
    }
  }

  /** Re-attaches to a running HAProxy, if any. Throws if HAProxy is missing or too old. */
  static async open(options: EdgeOptions): Promise<Edge> {
    await checkProgram()
    const edge = new Edge(options)
    await edge.#makeDirectories()
    await edge.#haproxy.attach()
    edge.#watch()
    return edge
  }

  /** What HAProxy listens on now, also if it was inherited from an earlier daemon. */
  get endpoints(): readonly Endpoint[] {
    return this.#haproxy.endpoints
  }

  /**
   * Resolves once the plan is being served, with what had to be left out. Connections go on unless
   * their listener or name is gone, or has another target. If it throws, the earlier plan is still
   * served, except for what this one switches off or puts behind another gate.
   */
  apply(plan: EdgePlan): Promise<Refusal[]> {
    return this.#enqueue(async () => {
      if (this.#closed) return []
      try {
        return await this.#serve(plan)
      } catch (error) {
        await this.#closeWhatMustGo(plan)
        throw CroftError.from(error, 'Network')
      }
    })
  }

  /** Leaves HAProxy serving, for the next daemon. Plans that come later are ignored. */
  detach(): Promise<void> {
    return this.#enqueue(() => {
      this.#closed = true
      clearTimeout(this.#timer)
    })
  }

  async stop(): Promise<void> {
    await this.detach()
    await this.#haproxy.terminate()
    for (const folder of [this.#directory, dirname(this.#options.paths.apiSocket)]) {
      await rm(folder, { recursive: true, force: true })
    }
  }

  async #makeDirectories(): Promise<void> {
    const { run, apiSocket } = this.#options.paths
    const { workerId } = this.#settings
    const jail = dirname(apiSocket)
    await mkdir(run, { recursive: true })
    await mkdir(this.#directory, { recursive: true, mode: 0o700 })
    await mkdir(jail, { recursive: true })
    // The API believes what it is told on this socket about a client's address.
    if (workerId !== null) await chown(jail, 0, workerId)
    await chmod(jail, workerId === null ? 0o700 : 0o710)
  }

  async #serve(plan: EdgePlan): Promise<Refusal[]> {
    const haproxy = this.#haproxy
    const { ca } = this.#options
    const settings = { ...this.#settings, rootPem: ca.rootPem }
    if (!haproxy.alive) await haproxy.terminate()
    const held = haproxy.endpoints
    const { sites, refusals } = await admit(plan, { ca, settings, held })
    await this.#load(sites, settings)
    const complete = refusals.length === 0
    this.#served = { plan, time: Date.now(), anyPort: sites.length > 0, complete }
    return refusals
  }

  async #load(sites: Site[], settings: Settings): Promise<void> {
    if (sites.length === 0) return this.#haproxy.terminate()
    const endpoints = sites.flatMap(({ addresses, port }) =>
      addresses.map((address) => [`${address} ${port}`, { address, port }] as const),
    )
    await this.#haproxy.load(renderConfig(sites, settings), [...new Map(endpoints).values()])
    const backends = new Set(sites.flatMap(backendsOf))
    await this.#haproxy.close((backend) => !backends.has(backend))
    await this.#removeSocketsExcept(sites.map(innerSocket))
  }

  /** HAProxy makes them, and never removes one. */
  async #removeSocketsExcept(inUse: string[]): Promise<void> {
    const jail = dirname(this.#options.paths.apiSocket)
    for (const name of await readdir(jail)) {
      if (INNER_SOCKET.test(name) && !inUse.includes(name)) await rm(join(jail, name))
    }
  }

  async #closeWhatMustGo(wanted: EdgePlan): Promise<void> {
    if (this.#served) this.#served.plan = stillAllowed(this.#served.plan, wanted)
    const survives = survivesFailure(wanted)
    await this.#haproxy.close((backend) => !survives(backend))
  }

  /** Polls, because a HAProxy that an earlier daemon started is not this process's child. */
  #watch(failures = 0): void {
    if (this.#closed) return
    const check = (): void => {
      this.#enqueue(() => this.#maintain()).then(
        () => this.#watch(),
        (err: unknown) => {
          this.#options.log.error({ err }, 'cannot restart or refresh HAProxy')
          this.#watch(failures + 1)
        },
      )
    }
    const wait = Math.min(WATCH_INTERVAL * 2 ** failures, MAX_RESTART_DELAY)
    this.#timer = setTimeout(check, wait).unref()
  }

  async #maintain(): Promise<void> {
    if (this.#closed || !this.#served) return
    const { plan, time, anyPort, complete } = this.#served
    const died = anyPort && !this.#haproxy.alive
    // In either direction, since a clock that is set back also makes certificates invalid.
    const due = Math.abs(Date.now() - time) > (complete ? RENEWAL_INTERVAL : RETRY_INTERVAL)
    if (!died && !due) return

    const { log } = this.#options
    if (died) log.warn('HAProxy has ended and is being started again')
    const refusals = await this.#serve(plan)
    if (complete) for (const refusal of refusals) log.warn(refusal, 'a port is no longer served')
  }
}
