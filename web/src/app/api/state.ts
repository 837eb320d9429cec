import { computed, Injectable, signal } from '@angular/core'
import type { PublicState } from '#src/client/index'

/** The server's public state, which arrives by patches. Parts that did not change stay identical. */
@Injectable({ providedIn: 'root' })
export class State {
  /** Written by the session alone. It is there on every page behind the sign-in. */
  readonly latest = signal<PublicState | null>(null)
  /** False while the connection is lost. The state is then the last that was seen. */
  readonly connected = signal(false)

  readonly server = computed(() => this.#present().serverInfo)
  readonly packages = computed(() => this.#present().packageData)
  readonly backups = computed(() => this.#present().backups)
  readonly ui = computed(() => this.#present().ui)

  #present(): PublicState {
    const state = this.latest()
    if (!state) throw new Error('The state was read before signing in')
    return state
  }
}
