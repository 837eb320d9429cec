import { inject, Injectable, Injector } from '@angular/core'
import { CroftError } from '#src/core/error'
import type { Question } from './popups.ts'

/** Passing messages and questions. Their code is loaded after the first page has been shown. */
@Injectable({ providedIn: 'root' })
export class Feedback {
  readonly #injector = inject(Injector)
  readonly #popups = import('./popups.ts').then(({ Popups }) => this.#injector.get(Popups))

  success(text: string): void {
    void this.#popups.then((popups) => popups.notify('positive', text))
  }

  /** It stays until it is closed. Where the failure belongs to a form, use `Problem`. */
  failure(error: unknown): void {
    void this.#popups.then((popups) => popups.notify('negative', CroftError.from(error).message))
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
    return (await this.#popups).confirm(question)
  }
}
