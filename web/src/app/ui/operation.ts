import { signal } from '@angular/core'
import { CroftError } from '#src/core/error'

/** Work behind a button or form: whether it is under way, and why it last failed. */
export class Operation {
  readonly busy = signal(false)
  readonly error = signal<CroftError | null>(null)

  /** Resolves to whether the work was done. While it is under way, a second call does nothing. */
  async run(work: () => Promise<unknown>): Promise<boolean> {
    if (this.busy()) return false
    this.busy.set(true)
    this.error.set(null)
    try {
      await work()
      return true
    } catch (error) {
      this.error.set(CroftError.from(error))
      return false
    } finally {
      this.busy.set(false)
    }
  }
}
