import { Injectable } from '@angular/core'
import { own } from '#src/core/own'
import type { TunnelPublicState } from '#src/tunnel/state'
import type { StateObserver } from '../../app/api/api.ts'
import { MockApi } from '../mock-api.ts'
import { handlers } from './handlers.ts'
import { sampleTunnel } from './sample.ts'

type Handler = (state: TunnelPublicState, params: unknown) => unknown

/** A tunnel that lives in the page. Signing in is the mock server's. */
@Injectable()
export class MockTunnelApi extends MockApi {
  #state = sampleTunnel(new URLSearchParams(location.search).get('mock'))
  #observer: StateObserver | null = null

  override request(name: string, params?: unknown): Promise<unknown> {
    const handler = own(handlers as Record<string, Handler>, name)
    if (!handler) return super.request(name, params)
    this.#state = structuredClone(this.#state)
    const result = handler(this.#state, params)
    this.#observer?.data(this.#state)
    return Promise.resolve(result)
  }

  override watchState(observer: StateObserver): Promise<() => void> {
    this.#observer = observer
    return super.watchState({
      data: () => observer.data(this.#state),
      status: (status) => observer.status(status),
    })
  }
}
