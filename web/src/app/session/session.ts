import { inject, Injectable, signal } from '@angular/core'
import { Router } from '@angular/router'
import { CroftError } from '#src/core/error'
import { Api } from '../api/api.ts'
import { LiveState } from '../api/live-state.ts'
import { isLoopback } from './loopback.ts'
import { Stored } from './stored.ts'

/** What stands between the visitor and the server's pages. Each has a page of its own. */
export type Phase = 'insecure' | 'not-running' | 'setup' | 'signed-out' | 'signed-in'

@Injectable({ providedIn: 'root' })
export class Session {
  readonly #api = inject(Api)
  readonly #state = inject(LiveState)
  readonly #router = inject(Router)
  // Not a cookie, which the browser would also send to the services on this host's other ports.
  readonly #storedToken = new Stored('session')
  readonly #phase = signal<Phase>('not-running')
  #token = this.#storedToken.get()
  #stopWatching: (() => void) | null = null

  readonly phase = this.#phase.asReadonly()
  /** Why the server could last not be reached or followed. */
  readonly failure = signal<CroftError | null>(null)
  /** Resolves when the phase is first known. */
  readonly known = this.#probe().then((phase) => this.#phase.set(phase))

  constructor() {
    // Another tab has signed in or out.
    addEventListener('storage', ({ key, newValue }) => {
      if (key !== this.#storedToken.key || this.#phase() === 'setup') return
      this.#token = newValue
      void this.refresh()
    })
  }

  /** Asks the server how things stand, and shows the page for that. */
  async refresh(): Promise<void> {
    await this.#enter(await this.#probe())
  }

  /** Keeps a new session's token, and follows the state with it. The page stays until `refresh`. */
  async adopt(token: string): Promise<void> {
    this.#keep(token)
    await this.#watch()
  }

  async signOut(): Promise<void> {
    try {
      await this.#api.call('auth.logout')
    } finally {
      // Also if the server is away: this may be someone else's device.
      await this.#end()
    }
  }

  async #probe(): Promise<Phase> {
    try {
      // A running server takes no call over plain HTTP that has crossed a network. One that has
      // failed to start may have no HTTPS to go on to.
      if (location.protocol === 'http:' && !isLoopback(location.hostname)) {
        return (await this.#api.trustFacts()).caFingerprint === null ? 'not-running' : 'insecure'
      }
      if ((await this.#api.call('state')) !== 'running') return 'not-running'
      if ((await this.#api.call('setup.status')).status === 'incomplete') return 'setup'
      if (this.#token === null) return 'signed-out'
      await this.#watch()
      return 'signed-in'
    } catch (cause) {
      const error = CroftError.from(cause)
      this.failure.set(error)
      if (error.kind !== 'Authorization') return 'not-running'
      this.#keep(null)
      return 'signed-out'
    }
  }

  async #watch(): Promise<void> {
    this.#stopWatching?.()
    this.#api.setToken(this.#token)
    this.#stopWatching = await this.#api.watchState({
      data: (state) => this.#state.latest.set(state),
      status: ({ state, error }) => {
        this.#state.connected.set(state === 'connected')
        if (state !== 'closed') return
        if (error?.kind === 'Authorization') void this.#end()
        // The server has been upgraded, and this page's code with it.
        if (error?.kind === 'VersionIncompatible') location.reload()
      },
    })
  }

  async #end(): Promise<void> {
    this.#stopWatching?.()
    this.#keep(null)
    await this.refresh()
  }

  #keep(token: string | null): void {
    this.#token = token
    this.#storedToken.set(token)
    this.#api.setToken(token)
  }

  async #enter(phase: Phase): Promise<void> {
    if (phase !== 'not-running') this.failure.set(null)
    if (phase === this.#phase()) return
    this.#phase.set(phase)
    const options = { onSameUrlNavigation: 'reload', replaceUrl: true } as const
    await this.#router.navigateByUrl(this.#router.url, options)
  }
}
