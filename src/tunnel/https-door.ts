import { once } from 'node:events'
import type { IncomingMessage } from 'node:http'
import { createServer } from 'node:https'
import type { Socket } from 'node:net'
import { CroftError, hasErrno } from '../core/error.ts'
import { drain, shouldUpgradeCallback, type Handlers } from '../server/api/door.ts'
import type { CertificateAuthority } from '../server/network/ca/authority.ts'
import { t } from './messages.ts'

/* No edge stands before this door, and anyone on the internet can knock. */
const TIMEOUTS = { handshakeTimeout: 10_000, headersTimeout: 20_000, requestTimeout: 60_000 }
const MAX_CONNECTIONS = 1024
const MAX_CONNECTIONS_PER_ADDRESS = 64

/** The tunnel's pages and API, on HTTPS with a certificate from its own authority. */
export class HttpsDoor {
  readonly #authority: CertificateAuthority
  readonly #server = createServer({ ...TIMEOUTS, shouldUpgradeCallback })
  readonly #connections = new Map<string | undefined, number>()
  #certified = { names: '', until: 0 }

  constructor(authority: CertificateAuthority) {
    this.#authority = authority
    this.#server.maxConnections = MAX_CONNECTIONS
    this.#server.on('connection', (socket: Socket) => this.#count(socket))
  }

  /** Gives new connections a certificate for `names`, unless the present one will do. */
  async certify(names: readonly string[]): Promise<void> {
    if (names.join() === this.#certified.names && Date.now() < this.#certified.until) return
    const { chain, key, renewAt } = await this.#authority.leaf(names)
    this.#server.setSecureContext({ cert: chain.join('\n'), key })
    this.#certified = { names: names.join(), until: renewAt }
  }

  /** Without an address, on all that the machine has. */
  async open(address: string | null, port: number, handlers: Handlers): Promise<this> {
    this.#server.on('request', (request, response) =>
      handlers.request(vouchedFor(request), response),
    )
    this.#server.on('upgrade', (request, ...rest) => handlers.upgrade(vouchedFor(request), ...rest))
    try {
      await once(this.#server.listen({ host: address ?? undefined, port }), 'listening')
    } catch (error) {
      if (address === null || !hasErrno(error, 'EADDRNOTAVAIL')) throw error
      throw new CroftError('ParseNetAddress', t('tunnel.listen-not-local', { address }))
    }
    this.#server.on('error', (error) => handlers.error(error))
    return this
  }

  close(): Promise<void> {
    return drain(this.#server)
  }

  #count(socket: Socket): void {
    const address = socket.remoteAddress
    const add = (change: number): number => {
      const count = (this.#connections.get(address) ?? 0) + change
      if (count === 0) this.#connections.delete(address)
      else this.#connections.set(address, count)
      return count
    }
    socket.once('close', () => add(-1))
    if (add(1) > MAX_CONNECTIONS_PER_ADDRESS) socket.destroy()
  }
}

/** Says what a server's edge would, in place of anything that the client has claimed. */
function vouchedFor(request: IncomingMessage): IncomingMessage {
  const facts = {
    'x-forwarded-for': request.socket.remoteAddress ?? '',
    'x-forwarded-proto': 'https',
  }
  const headers = Object.assign(request.headers, facts)
  request.rawHeaders = Object.entries(headers).flatMap(([name, value]) => [name, String(value)])
  return request
}
