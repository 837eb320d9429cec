import { CroftError } from '../core/error.ts'
import { bodyOf, resultOf } from './answer.ts'
import { t } from './messages.ts'
import { caughtUp, openReplica, type Replica } from './replica.ts'
import { Stream } from './stream.ts'
import { socketPath, type Answer, type Transport, type UploadBody } from './transport.ts'
import type {
  CallArguments,
  CallOptions,
  LogInOptions,
  MethodName,
  Result,
  UploadOptions,
} from './types.ts'

/** A client of one server. Every failure is a `CroftError`, or the reason of an aborted signal. */
export class Client {
  /** The bearer token that calls are made with. */
  token: string | null
  readonly #transport: Transport
  readonly #closed = new AbortController()
  #replica: Replica | null = null
  #replicating: Promise<Replica> | null = null

  constructor(transport: Transport, token?: string | null) {
    this.#transport = transport
    this.token = token ?? null
  }

  /** If a replica is connected, this resolves only once that shows what the call did. */
  call<Name extends MethodName>(
    name: Name,
    ...[params, options]: CallArguments<Name>
  ): Promise<Result<Name>> {
    return this.request(name, params, options) as Promise<Result<Name>>
  }

  /** `call`, for a method that is not known until run time. */
  async request(method: string, params: unknown = {}, options: CallOptions = {}): Promise<unknown> {
    const signal = this.#signal(options)
    const answer = await this.#post(method, params, signal)
    const result = resultOf(answer, this.#transport.place)
    await this.#catchUp(answer, signal)
    return result
  }

  /** Signs in, and keeps the token for later calls. */
  async logIn(password: string, { code, ...options }: LogInOptions = {}): Promise<void> {
    this.token = (await this.call('auth.login', { password, code }, options)).session
  }

  async upload(guid: string, body: UploadBody, options: UploadOptions = {}): Promise<unknown> {
    const signal = this.#signal(options)
    const answer = await this.#transport.post(`/rest/rpc/${encodeURIComponent(guid)}`, {
      headers: { 'content-type': 'application/octet-stream' },
      body,
      size: options.size,
      signal,
    })
    const result = bodyOf(answer, this.#transport.place)
    await this.#catchUp(answer, signal)
    return result
  }

  /** `signal` closes the stream. */
  open(guid: string, options: CallOptions = {}): Promise<Stream> {
    return Stream.open(this.#transport, guid, this.#signal(options))
  }

  /** The JSON frames of a stream, until the server ends it or `signal` aborts. */
  async *follow<Item>(guid: string, options: CallOptions = {}): AsyncGenerator<Item> {
    try {
      for await (const frame of await this.open(guid, options)) {
        if (typeof frame === 'string') yield JSON.parse(frame) as Item
      }
    } catch (error) {
      if (!this.#signal(options).aborted) throw error
    }
  }

  /** The public state, kept current. All callers share one, until it is closed or signed out. */
  replicate(): Promise<Replica> {
    if (this.#replica && this.#replica.status.get().state !== 'closed') {
      return Promise.resolve(this.#replica)
    }
    const { signal } = this.#closed
    this.#replicating ??= openReplica(async () => {
      const { place } = this.#transport
      const guid = resultOf(await this.#post('db.connect', {}, signal), place) as string
      return (await this.#transport.connect(socketPath(guid), signal)).raw
    }, signal)
      .then((replica) => (this.#replica = replica))
      .finally(() => (this.#replicating = null))
    return this.#replicating
  }

  /** Ends calls in flight, streams and the replica. It does not sign out. */
  close(): void {
    this.#closed.abort(new CroftError('Cancelled', t('client.closed')))
  }

  #post(method: string, params: unknown, signal: AbortSignal): Promise<Answer> {
    const headers = { 'content-type': 'application/json', ...authorization(this.token) }
    const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method, params })
    return this.#transport.post('/rpc/v1', { headers, body, signal })
  }

  async #catchUp({ sequence }: Answer, signal: AbortSignal): Promise<void> {
    if (this.#replica && sequence !== null) await caughtUp(this.#replica, Number(sequence), signal)
  }

  #signal({ signal }: CallOptions): AbortSignal {
    return AbortSignal.any(signal ? [signal, this.#closed.signal] : [this.#closed.signal])
  }
}

function authorization(token: string | null): Record<string, string> {
  if (token === null) return {}
  // An HTTP library would refuse it too, but with an error that quotes it.
  if (!/^[\w.~+/=-]+$/.test(token)) throw new CroftError('Authorization', t('client.bad-token'))
  return { authorization: `Bearer ${token}` }
}
