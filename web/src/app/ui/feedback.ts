import { inject, Injectable, Injector } from '@angular/core'
import { CroftError } from '#src/core/error'
import { t } from './messages.ts'
import type { Popups, Question } from './popups.ts'

/** Passing messages and questions. Their code is loaded after the first page has been shown. */
@Injectable({ providedIn: 'root' })
export class Feedback {
  readonly #injector = inject(Injector)

  constructor() {
    // Now, so that a failure can be shown when the server is away.
    this.#popups().catch(() => undefined)
  }

  success(text: string): void {
    void this.#popups().then((popups) => popups.notify('positive', text))
  }

  /** It stays until it is closed. Where the failure belongs to a form, use `Problem`. */
  failure(error: unknown): void {
    const text = isMissingCode(error) ? t('ui.missing-code') : CroftError.from(error).message
    void this.#popups().then((popups) => popups.notify('negative', text))
  }

  /** Resolves to whether the work was done, and shows the cause if it was not. */
  async attempt(work: () => Promise<unknown>): Promise<boolean> {
    try {
      await work()
      return true
    } catch (error) {
      this.failure(error)
      return false
    }
  }

  async confirm(question: Question): Promise<boolean> {
    return (await this.#popups()).confirm(question)
  }

  async #popups(): Promise<Popups> {
    return this.#injector.get((await import('./popups.ts')).Popups)
  }
}

/** Every browser reports a failed `import()` as a TypeError that speaks of a module. */
export function isMissingCode(error: unknown): boolean {
  return error instanceof TypeError && /module/i.test(error.message)
}
