import { createSocket, type Socket as UdpSocket } from 'node:dgram'
import { once, setMaxListeners } from 'node:events'
import { createServer, isIPv4, type Server, type Socket } from 'node:net'
import { addAbortSignal } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { hasErrno } from '../../../core/error.ts'
import type { Protocol } from '../host/sockets.ts'
import { decide, type Lookup } from './answers.ts'
import { framed, messagesOf } from './stream.ts'
import { askUpstream, type Upstream } from './upstream.ts'

/** For each sandbox, so that one cannot starve the others. */
export const DNS_LIMITS = { forwarded: 128, connections: 16, perConnection: 32 } as const
const MAX_QUERY = 4096
const IDLE_TIMEOUT = 10_000

export interface ResolverOptions {
  address: string
  /** Anyone else gets no answer at all. Without it, the firewall decides who may ask. */
  admits?(client: string): boolean
  /** The first of these that is free for both protocols is used. */
  ports: readonly number[]
  lookup: Lookup
  /** Whom to ask for a client. With nobody, the query fails. */
  upstreams(client: string): readonly Upstream[]
}

/** Answers for packages' names, and passes other queries on to other servers. */
export class Resolver {
  readonly port: number
  readonly #options: ResolverOptions
  readonly #udp: UdpSocket
  readonly #tcp = createServer({ allowHalfOpen: true })
  readonly #closed = new AbortController()
  readonly #forwarded = new Quota(DNS_LIMITS.forwarded)
  readonly #connections = new Quota(DNS_LIMITS.connections)

  private constructor(options: ResolverOptions, port: number) {
    this.port = port
    this.#options = options
    this.#udp = createSocket(isIPv4(options.address) ? 'udp4' : 'udp6')
    setMaxListeners(0, this.#closed.signal)
    this.#tcp.on('connection', (socket) => void this.#converse(socket))
    this.#udp.on('message', (message, { address, port }) => {
      this.#answer(message, 'udp', address)
        .then((answer) => answer && this.#udp.send(answer, port, address))
        // The sender claimed port 0, or we have closed meanwhile.
        .catch(() => undefined)
    })
    // An answer that cannot be sent or a connection that cannot be accepted is retried by its client.
    for (const socket of [this.#udp, this.#tcp]) socket.on('error', () => undefined)
  }

  static async start(options: ResolverOptions): Promise<Resolver> {
    let failure: unknown
    for (const port of options.ports) {
      const resolver = new Resolver(options, port)
      try {
        await listening(resolver.#udp.bind(port, options.address))
        await listening(resolver.#tcp.listen(port, options.address))
        return resolver
      } catch (error) {
        await resolver.close()
        if (!hasErrno(error, 'EADDRINUSE')) throw error
        failure = error
      }
    }
    throw failure
  }

  async close(): Promise<void> {
    this.#closed.abort()
    await this.#udp[Symbol.asyncDispose]()
    await this.#tcp[Symbol.asyncDispose]()
  }

  async #answer(message: Buffer, protocol: Protocol, client: string): Promise<Buffer | null> {
    if (message.length > MAX_QUERY || this.#options.admits?.(client) === false) return null
    const decision = decide(message, this.#options.lookup)
    if (decision.kind === 'ignore') return null
    if (decision.kind === 'answer') return decision.answer
    using place = this.#forwarded.take(client)
    if (!place) return decision.failure
    const servers = this.#options.upstreams(client)
    return (await askUpstream(message, protocol, servers, this.#closed.signal)) ?? decision.failure
  }

  async #converse(socket: Socket): Promise<void> {
    const client = socket.remoteAddress ?? ''
    using place = this.#connections.take(client)
    if (!place || this.#options.admits?.(client) === false) return void socket.destroy()
    socket.setTimeout(IDLE_TIMEOUT, () => socket.destroy())
    addAbortSignal(this.#closed.signal, socket)
    // A broken connection is the client's loss alone.
    await pipeline(this.#answers(socket, client), socket).catch(() => undefined)
    socket.destroy()
  }

  async *#answers(socket: Socket, client: string): AsyncGenerator<Buffer> {
    let answered = 0
    for await (const message of messagesOf(socket.iterator({ destroyOnReturn: false }))) {
      const answer = await this.#answer(message, 'tcp', client)
      if (!answer) return
      yield framed(answer)
      // The firewall limits packets, and one packet can hold thousands of queries.
      if (++answered === DNS_LIMITS.perConnection) return
    }
  }
}

function listening(socket: UdpSocket | Server): Promise<unknown> {
  return once(socket, 'listening')
}

/** Counts what each client has going on. */
class Quota {
  readonly #limit: number
  readonly #used = new Map<string, number>()

  constructor(limit: number) {
    this.#limit = limit
  }

  take(client: string): Disposable | null {
    if ((this.#used.get(client) ?? 0) >= this.#limit) return null
    this.#add(client, 1)
    return { [Symbol.dispose]: () => this.#add(client, -1) }
  }

  #add(client: string, change: number): void {
    const used = (this.#used.get(client) ?? 0) + change
    if (used === 0) this.#used.delete(client)
    else this.#used.set(client, used)
  }
}
