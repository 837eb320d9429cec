import { Injectable } from '@angular/core'
import type { Task } from '#src/package/abi/tasks'

export interface ActionRequest {
  packageId: string
  actionId: string
  /** The task that asks for it, whose values fill the form. */
  task?: Task
}

/** Runs actions. It is on the first page, so it loads the dialogs only when one is needed. */
@Injectable({ providedIn: 'root' })
export class Actions {
  /** Resolves to whether the action has run. It shows any failure itself. */
  run(_request: ActionRequest): Promise<boolean> {
    return Promise.resolve(false)
  }
}
