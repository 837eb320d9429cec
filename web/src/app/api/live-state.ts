import { signal, type Signal } from '@angular/core'
import type { Locale } from '#src/core/i18n/locale'

/**
 * The public state of a server or a tunnel, which arrives by patches. Parts that did not change
 * stay identical. Code that serves both injects this, and the rest injects its own kind.
 */
export abstract class LiveState<Data = unknown> {
  /** Written by the session alone. It is there on every page behind the sign-in. */
  readonly latest = signal<Data | null>(null)
  /** False while the connection is lost. The state is then the last that was seen. */
  readonly connected = signal(false)

  /** What the tab and the sidebar call it, also before the sign-in. */
  abstract readonly name: Signal<string>
  /** The same, fit to begin the name of a file. Only behind the sign-in. */
  abstract readonly shortName: Signal<string>
  /** Null unless the owner has chosen one. */
  abstract readonly language: Signal<Locale | null>

  protected present(): Data {
    const state = this.latest()
    if (state === null) throw new Error('The state was read before signing in')
    return state
  }
}
