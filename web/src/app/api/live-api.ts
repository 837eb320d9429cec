import { Injectable } from '@angular/core'
import { Client } from '#src/client/client'
import type { CallOptions } from '#src/client/index'
import { WebTransport } from '#src/client/web-transport'
import type { TrustFacts } from '#src/server/web/facts'
import { Api, type Channel, type StateObserver } from './api.ts'

/** The server or tunnel that served this page. */
@Injectable()
export class LiveApi extends Api {
  // Not `webClient`, which refuses plain HTTP from another device. There the session sends no
  // secret, but a server that has failed to start is asked why.
  readonly #client = new Client(new WebTransport(location.origin))

  setToken(token: string | null): void {
    this.#client.token = token
  }

  request(method: string, params?: unknown, options?: CallOptions): Promise<unknown> {
    return this.#client.request(method, params, options)
  }

  upload(guid: string, file: Blob, options?: CallOptions): Promise<unknown> {
    return this.#client.upload(guid, file, options)
  }

  open(guid: string, options?: CallOptions): Promise<Channel> {
    return this.#client.open(guid, options)
  }

  follow<Item>(guid: string, options?: CallOptions): AsyncIterable<Item> {
    return this.#client.follow<Item>(guid, options)
  }

  async watchState(observer: StateObserver): Promise<() => void> {
    const replica = await this.#client.replicate()
    const subscriptions = [
      replica.watch('public').subscribe((state) => {
        if (state) observer.data(state)
      }),
      replica.status.subscribe((status) => observer.status(status)),
    ]
    return () => {
      for (const unsubscribe of subscriptions) unsubscribe()
      replica.close()
    }
  }

  async trustFacts(): Promise<TrustFacts> {
    const response = await fetch('trust.json', { credentials: 'omit' })
    return (await response.json()) as TrustFacts
  }
}
