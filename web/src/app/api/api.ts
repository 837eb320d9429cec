import type { CallOptions, Frame, MethodName, Result } from '#src/client/index'
import type { CallArguments } from '#src/client/types'
import type { TrustFacts } from '#src/server/web/facts'
import type { Status } from '#src/sync/index'

/** A stream in both directions. Reading it ends at a clean close, and otherwise throws. */
export interface Channel extends AsyncIterable<Frame> {
  send(frame: Frame): Promise<void>
  close(): void
}

export interface StateObserver {
  data(state: unknown): void
  status(status: Status): void
}

/** All that the interface asks of a server or a tunnel. Every failure is a `CroftError`. */
export abstract class Api {
  abstract setToken(token: string | null): void

  /** Resolves once the state that is being watched shows what the call did. */
  abstract request(method: string, params?: unknown, options?: CallOptions): Promise<unknown>

  /** `request`, with the types of the server's methods. A tunnel has the same for signing in. */
  call<Name extends MethodName>(
    name: Name,
    ...[params, options]: CallArguments<Name>
  ): Promise<Result<Name>> {
    return this.request(name, params, options) as Promise<Result<Name>>
  }

  abstract upload(guid: string, file: Blob, options?: CallOptions): Promise<unknown>

  abstract open(guid: string, options?: CallOptions): Promise<Channel>

  /** The JSON frames of a stream, until the server ends it or the signal aborts. */
  abstract follow<Item>(guid: string, options?: CallOptions): AsyncIterable<Item>

  /** Resolves, after the first state, to a function that stops it. It reconnects by itself. */
  abstract watchState(observer: StateObserver): Promise<() => void>

  abstract trustFacts(): Promise<TrustFacts>
}
