import { effect, inject, untracked } from '@angular/core'
import { State } from '../api/state.ts'

/** A server that comes back may be a newer one, with another catalog. */
export function reloadOnReconnect(resource: { reload(): boolean }): void {
  const { connected } = inject(State)
  effect(() => {
    if (connected()) untracked(() => resource.reload())
  })
}
