import type { WebSocket } from 'ws'
import { SyncServer, type Feed } from '../../sync/server/index.ts'
import type { CommonFeatures, CommonState, CommonStore } from './common.ts'

/** Bytes that a subscriber may fall behind. It is then cut off, and subscribes anew. */
export const MAX_BACKLOG = 4 * 1024 * 1024

/** The sockets that follow the public state. */
export class Subscriptions {
  readonly #store: CommonStore
  readonly #sync: SyncServer<CommonState, null>
  readonly #feeds = new Set<Feed>()

  constructor({ store, log }: Pick<CommonFeatures, 'store' | 'log'>) {
    this.#store = store
    this.#sync = new SyncServer({
      store,
      visible: () => ({ public: true }),
      onError: (err) => log.error({ err }, 'could not serve the state'),
    })
  }

  /** Speaks the protocol of `croft/sync`. */
  accept(ws: WebSocket): void {
    this.#sync.accept(ws, null)
  }

  /** Sends one revision a frame, as StartOS does. The caller has checked that `pointer` is public. */
  sendRevisions(ws: WebSocket, from: { pointer: string; since: number }): void {
    const feed = this.#store.subscribe(from, (revision) => {
      if (ws.bufferedAmount > MAX_BACKLOG) ws.terminate()
      else ws.send(JSON.stringify(revision))
    })
    this.#feeds.add(feed)
    ws.once('close', () => {
      feed.close()
      this.#feeds.delete(feed)
    })
  }

  /** A sequence number that covers every change so far, and that every subscriber will hear of. */
  async checkpoint(): Promise<number> {
    // A write that fails is reported to whoever made it.
    await this.#store.flush().catch(() => undefined)
    for (const feed of this.#feeds) feed.catchUp()
    return this.#store.dump('/public').id
  }

  close(): void {
    this.#sync.close()
  }
}
