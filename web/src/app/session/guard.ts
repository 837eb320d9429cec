import { inject } from '@angular/core'
import type { CanMatchFn } from '@angular/router'
import { Session, type Phase } from './session.ts'

/** Lets a route match in one phase of the session alone. */
export function during(phase: Phase): CanMatchFn {
  return async () => {
    const session = inject(Session)
    await session.known
    return session.phase() === phase
  }
}
