import type { IncomingMessage } from 'node:http'
import type { Duplex } from 'node:stream'
import { WebSocketServer, type WebSocket } from 'ws'
import { CroftError } from '../../core/error.ts'
import type { CommonFeatures } from './common.ts'
import { reported } from './failure.ts'
import { refusal } from './json-rpc.ts'
import { MAX_REQUEST } from './limits.ts'
import { t } from './messages.ts'
import { admit, type Entrance } from './peer.ts'

/** Keeps proxies from timing a quiet stream out, and makes TCP notice a client that has vanished. */
const PING_INTERVAL = 20_000
/** How long a client that is being thrown out has to read why. */
const PARTING_TIME = 1000
/** A failure closes with this plus the error's code. WebSocket leaves 4000 and up to applications. */
const FAILURE_BASE = 4000

/** Serves `/ws/rpc/<guid>`. */
export class Sockets {
  readonly #features: Pick<CommonFeatures, 'auth' | 'log' | 'streams'>
  readonly #server = new WebSocketServer({ noServer: true, maxPayload: MAX_REQUEST })
  readonly #pings = setInterval(() => this.#ping(), PING_INTERVAL).unref()

  constructor(features: Pick<CommonFeatures, 'auth' | 'log' | 'streams'>) {
    this.#features = features
  }

  upgrade(entrance: Entrance, request: IncomingMessage, socket: Duplex, head: Buffer): void {
    socket.on('error', () => socket.destroy())
    const guid = /^\/ws\/rpc\/(\w+)$/.exec(request.url ?? '')?.[1]
    if (guid === undefined) {
      return turnAway(socket, '404 Not Found', new CroftError('NotFound', t('api.no-such-route')))
    }
    try {
      admit(entrance, request.headers)
    } catch (error) {
      return turnAway(socket, '403 Forbidden', error)
    }
    this.#server.handleUpgrade(request, socket, head, (ws) => void this.#serve(ws, guid))
  }

  /** Resolves when the last socket has gone. `Streams.close` is what ends them. */
  close(): Promise<void> {
    clearInterval(this.#pings)
    return new Promise((resolve) => this.#server.close(() => resolve()))
  }

  /** A wrong guid is reported after the handshake, because browsers hide why one failed. */
  async #serve(ws: WebSocket, guid: string): Promise<void> {
    const { auth, log, streams } = this.#features
    // The library has answered a malformed frame by closing, and handlers watch for that.
    ws.on('error', () => undefined)
    try {
      const claim = streams.claim('socket', guid, auth.sessions)
      ws.once('close', () => claim[Symbol.dispose]())
      claim.revoked.addEventListener('abort', () => expel(ws, claim.revoked.reason))
      await claim.handler(ws)
    } catch (error) {
      expel(ws, reported(error, log, 'a stream'))
    }
  }

  #ping(): void {
    for (const ws of this.#server.clients) if (ws.bufferedAmount === 0) ws.ping()
  }
}

/** A close frame holds 123 bytes, so the error itself goes ahead of it. */
function expel(ws: WebSocket, reason: unknown): void {
  const error = CroftError.from(reason)
  // A client that ignores the close frame must not go on typing into a shell.
  ws.removeAllListeners('message').resume()
  if (ws.readyState === ws.OPEN) {
    ws.send(JSON.stringify({ error: error.toWire() }))
    ws.close(FAILURE_BASE + error.code, error.kind)
  }
  setTimeout(() => ws.terminate(), PARTING_TIME).unref()
}

export function turnAway(socket: Duplex, status: string, error: unknown): void {
  const body = JSON.stringify(refusal(error))
  const head = [
    `HTTP/1.1 ${status}`,
    'Connection: close',
    'Content-Type: application/json',
    `Content-Length: ${Buffer.byteLength(body)}`,
  ]
  socket.end(`${head.join('\r\n')}\r\n\r\n${body}`, () => socket.destroy())
}
