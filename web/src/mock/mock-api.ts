import { Injectable } from '@angular/core'
import type { CallOptions, Frame, MethodName } from '#src/client/index'
import { CroftError } from '#src/core/error'
import type { TrustFacts } from '#src/server/web/facts'
import { Api, type Channel, type StateObserver } from '../app/api/api.ts'
import { handlers } from './handlers.ts'
import { sampleState } from './sample-state.ts'
import { pause, World } from './world.ts'

const LATENCY = 150

/** A server that lives in the page, for work on the interface without root. */
@Injectable()
export class MockApi extends Api {
  readonly #world = new World(sampleState)

  setToken(): void {
    // Any token will do.
  }

  async request(name: string, params?: unknown): Promise<unknown> {
    await pause(LATENCY)
    const handler = handlers[name as MethodName] as
      ((world: World, params: unknown) => unknown) | undefined
    if (!handler) throw new CroftError('InvalidRequest', `The mock has no method ${name}.`)
    return (await handler(this.#world, params ?? {})) ?? null
  }

  upload(guid: string, file: Blob, options?: CallOptions): Promise<unknown> {
    return claim(this.#world.uploads, guid)(file, options?.signal)
  }

  open(guid: string, options?: CallOptions): Promise<Channel> {
    const closing = new AbortController()
    const closed = AbortSignal.any([closing.signal, ...(options?.signal ? [options.signal] : [])])
    const { readable, writable } = new TransformStream<Frame, Frame>()
    const writer = writable.getWriter()
    const finish = (): void => void writer.close().catch(() => undefined)
    const end = {
      send: (frame: Frame) => void writer.write(frame).catch(() => undefined),
      onFrame: (_frame: Frame): void => undefined,
      closed,
    }
    closed.addEventListener('abort', finish)
    void claim(this.#world.sockets, guid)(end).finally(finish)
    return Promise.resolve({
      [Symbol.asyncIterator]: () => readable.values(),
      send: (frame) => Promise.resolve(end.onFrame(frame)),
      close: () => closing.abort(),
    })
  }

  async *follow<Item>(guid: string, options?: CallOptions): AsyncGenerator<Item> {
    for await (const frame of await this.open(guid, options)) {
      if (typeof frame === 'string') yield JSON.parse(frame) as Item
    }
  }

  watchState(observer: StateObserver): Promise<() => void> {
    const { watchers, state, scenario } = this.#world
    const watcher = observer.data.bind(observer)
    watchers.add(watcher)
    watcher(state)
    observer.status({ state: scenario === 'offline' ? 'connecting' : 'connected', error: null })
    return Promise.resolve(() => void watchers.delete(watcher))
  }

  trustFacts(): Promise<TrustFacts> {
    const { caFingerprint } = this.#world.state.serverInfo
    return Promise.resolve({ caFingerprint, httpsPort: 443 })
  }
}

function claim<Stream>(streams: Map<string, Stream>, guid: string): Stream {
  const stream = streams.get(guid)
  if (!stream) throw new CroftError('NotFound', 'There is no such stream.')
  streams.delete(guid)
  return stream
}
