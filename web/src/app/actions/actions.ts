import { inject, Injectable, Injector } from '@angular/core'
import type { Task } from '#src/package/abi/tasks'
import { Feedback } from '../ui/feedback.ts'

export interface ActionRequest {
  packageId: string
  actionId: string
  /** The task that asks for it, whose values fill the form. */
  task?: Task
  /** Without a task, the values that fill the form. */
  prefill?: Record<string, unknown>
}

/** Runs actions. It is on the first page, so it loads the dialogs only when one is needed. */
@Injectable({ providedIn: 'root' })
export class Actions {
  readonly #feedback = inject(Feedback)
  readonly #injector = inject(Injector)
  #isOpen = false

  /** Resolves to whether the action has run. It shows any failure itself. */
  async run(request: ActionRequest): Promise<boolean> {
    // A second click can come while the code is loading.
    if (this.#isOpen) return false
    this.#isOpen = true
    try {
      const { Launcher } = await import('./dialog/launcher.ts')
      return await this.#injector.get(Launcher).launch(request)
    } catch (error) {
      this.#feedback.failure(error)
      return false
    } finally {
      this.#isOpen = false
    }
  }
}
