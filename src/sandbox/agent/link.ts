import { addAbortListener } from 'node:events'
import type { Socket } from 'node:net'
import { join } from 'node:path'
import type { Logger } from 'pino'
import { z } from 'zod'
import { CroftError } from '../../core/error.ts'
import { newGuid } from '../../core/ids.ts'
import { Allowance } from './link/allowance.ts'
import { Connection } from './link/connection.ts'
import { Door } from './link/door.ts'
import { EffectDesk, type EffectHandler } from './link/effect-desk.ts'
import { t } from './messages.ts'
import { SOCKET_NAME, type AgentStatus, type InitKind, type Procedure } from './protocol.ts'

export type { EffectCallback, EffectRequest } from './link/effect-desk.ts'

export interface LinkOptions {
  socketDir: string
  log: Logger
  /** Called in the order that the package sent its effects, without waiting for earlier ones. */
  onEffect: EffectHandler
}

export interface CallOptions {
  /** Milliseconds. Without it the procedure may take any time, once the agent is connected. */
  timeout?: number
  signal?: AbortSignal
}

/** How long a call that has no `timeout` waits for the agent to connect. */
const CONNECT_TIMEOUT = 30_000
const MAX_LOGGED_VIOLATIONS = 10

const Status = z.object({ initialized: z.boolean(), main: z.enum(['stopped', 'running']) })

/**
 * The daemon's end of the socket to one package's agent. The agent shares its process with the
 * package, so nothing that it sends is trusted, and results come back as `unknown`.
 *
 * A call fails with kind `Javascript` when the bundle throws, `Timeout` when time runs out, and
 * `Lxc` when the agent goes away. A procedure that the daemon gave up on may still be running.
 */
export class AgentLink implements AsyncDisposable {
  readonly #closed = new AbortController()
  readonly #allowance = new Allowance()
  readonly #waiting = new Set<(connection: Connection) => void>()
  readonly #desk: EffectDesk
  readonly #door: Door
  readonly #log: Logger
  #connection: Connection | null = null
  #violations = 0

  private constructor({ socketDir, log, onEffect }: LinkOptions) {
    this.#log = log
    this.#desk = new EffectDesk(onEffect, log)
    this.#door = new Door(join(socketDir, SOCKET_NAME), log, (socket) => this.#serve(socket))
  }

  static async listen(options: LinkOptions): Promise<AgentLink> {
    const link = new AgentLink(options)
    await link.#door.open()
    return link
  }

  /** Resolves when the bundle is loaded and no start or stop is under way. */
  async ready(options?: CallOptions): Promise<AgentStatus> {
    const status = Status.safeParse(await this.#call({ name: 'status' }, options))
    if (!status.success) throw new CroftError('Javascript', t('agent.malformed'))
    return status.data
  }

  async init(kind: InitKind, options?: CallOptions): Promise<void> {
    await this.#call({ name: 'init', eventId: newGuid(), kind }, options)
  }

  /** Does nothing if `main` is running. */
  async start(options?: CallOptions): Promise<void> {
    await this.#call({ name: 'start' }, options)
  }

  /** Does nothing if `main` is not running. */
  async stop(options?: CallOptions): Promise<void> {
    await this.#call({ name: 'stop' }, options)
  }

  /** `target` is a version or a range, or null for an uninstall. Stops `main` first. */
  async uninit(target: string | null, options?: CallOptions): Promise<void> {
    await this.#call({ name: 'uninit', eventId: newGuid(), target }, options)
  }

  async createBackup(options?: CallOptions, eventId = newGuid()): Promise<void> {
    await this.#call({ name: 'createBackup', eventId }, options)
  }

  getActionInput(
    request: { actionId: string; eventId: string; prefill: unknown },
    options?: CallOptions,
  ): Promise<unknown> {
    return this.#call({ ...request, name: 'getActionInput' }, options)
  }

  runAction(
    request: { actionId: string; eventId: string; input: unknown },
    options?: CallOptions,
  ): Promise<unknown> {
    return this.#call({ ...request, name: 'runAction' }, options)
  }

  /** Fails the calls under way and drops all callbacks. The agent waits for the next daemon. */
  async close(): Promise<void> {
    const reason = new CroftError('Lxc', t('agent.gone'))
    this.#closed.abort(reason)
    this.#connection?.end(reason)
    await this.#door.close()
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }

  async #serve(socket: Socket): Promise<void> {
    const connection = new Connection(socket, this.#desk, this.#allowance)
    const violation = await connection.serve(() => {
      this.#connection = connection
      for (const resume of this.#waiting) resume(connection)
    })
    if (this.#connection === connection) this.#connection = null
    if (violation && ++this.#violations <= MAX_LOGGED_VIOLATIONS) {
      this.#log.warn({ violation }, 'hung up on an agent that broke the protocol')
    }
  }

  async #call(procedure: Procedure, { timeout, signal }: CallOptions = {}): Promise<unknown> {
    const expiry = new AbortController()
    const stop = AbortSignal.any([expiry.signal, this.#closed.signal, ...(signal ? [signal] : [])])
    const limit = timeout ?? CONNECT_TIMEOUT
    const expire = (): void => {
      const name = procedure.name === 'status' ? 'load' : procedure.name
      const message = t('agent.timed-out', { procedure: name, seconds: limit / 1000 })
      expiry.abort(new CroftError('Timeout', message))
    }
    using timer = Number.isFinite(limit) ? setTimeout(expire, limit) : undefined
    stop.throwIfAborted()
    const connection = this.#connection ?? (await this.#nextConnection(stop))
    if (timeout === undefined) clearTimeout(timer)
    return await connection.call(procedure, stop)
  }

  async #nextConnection(signal: AbortSignal): Promise<Connection> {
    const { promise, resolve, reject } = Promise.withResolvers<Connection>()
    using _listener = addAbortListener(signal, () => reject(signal.reason))
    this.#waiting.add(resolve)
    return await promise.finally(() => this.#waiting.delete(resolve))
  }
}
