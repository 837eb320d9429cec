import { getRequestListener } from '@hono/node-server'
import { mkdir } from 'node:fs/promises'
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http'
import { dirname } from 'node:path'
import type { Duplex } from 'node:stream'
import type { Hono } from 'hono'
import type { Paths } from '../paths.ts'
import { listenAt } from './listen.ts'
import type { Env } from './routes.ts'

/** How long calls in flight have to finish when the server stops. */
const CLOSING_TIME = 2000

export interface Handlers {
  request(request: IncomingMessage, response: ServerResponse): void
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void
  /** Hears of a connection that could not be accepted. */
  error(error: Error): void
}

export function requestHandler(app: Hono<Env>): Handlers['request'] {
  const listener = getRequestListener(app.fetch, { overrideGlobalObjects: false })
  return (request, response) => void listener(request, response)
}

/** HTTP on a unix socket. Whoever answers there can change without a connection being lost. */
export class Door implements AsyncDisposable {
  handlers: Handlers
  // Bodies have deadlines of their own, and only the edge can safely end an idle connection.
  readonly #server = createServer({ requestTimeout: 0, keepAliveTimeout: 0, shouldUpgradeCallback })
  readonly #open = new AsyncDisposableStack()

  private constructor(handlers: Handlers) {
    this.handlers = handlers
    this.#server.on('request', (request, response) => this.handlers.request(request, response))
    this.#server.on('upgrade', (...upgrade) => this.handlers.upgrade(...upgrade))
  }

  static forOwner(
    { controlSocket }: Pick<Paths, 'controlSocket'>,
    handlers: Handlers,
  ): Promise<Door> {
    return new Door(handlers).#listen(controlSocket, 0o600)
  }

  static async forEdge({ apiSocket }: Paths, handlers: Handlers): Promise<Door> {
    const folder = dirname(apiSocket)
    await mkdir(dirname(folder), { recursive: true })
    // The edge runs unprivileged. It sets the folder's permissions so that nobody else gets in.
    await mkdir(folder, { recursive: true, mode: 0o700 })
    return new Door(handlers).#listen(apiSocket, 0o666)
  }

  /** It may be called again. */
  close(): Promise<void> {
    return this.#open.disposeAsync()
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }

  async #listen(path: string, mode: number): Promise<this> {
    this.#open.defer(() => drain(this.#server))
    try {
      this.#open.use(await listenAt(this.#server, path, mode))
    } catch (error) {
      await this.close()
      throw error
    }
    this.#server.on('error', (error) => this.handlers.error(error))
    return this
  }
}

/** Some clients offer HTTP/2 as an upgrade, and must be answered as if they had not. */
export function shouldUpgradeCallback({ headers }: IncomingMessage): boolean {
  return headers.upgrade?.toLowerCase() === 'websocket'
}

/** Closes a server, and lets answers out that are under way, such as that to `server.shutdown`. */
export async function drain(server: Server): Promise<void> {
  const idle = setInterval(() => server.closeIdleConnections(), 20)
  const deadline = setTimeout(() => server.closeAllConnections(), CLOSING_TIME)
  await new Promise((closed) => server.close(closed))
  clearInterval(idle)
  clearTimeout(deadline)
}
