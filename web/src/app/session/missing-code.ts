import { inject } from '@angular/core'
import { Router, type NavigationError } from '@angular/router'
import { State } from '../api/state.ts'
import { Feedback, isMissingCode } from '../ui/feedback.ts'

/**
 * A page's code is loaded on first use. If that fails although the server is there, it has been
 * upgraded since, or the browser remembers an earlier failure. Loading afresh mends both.
 */
export function reloadForMissingCode({ error, url }: NavigationError): void {
  if (isMissingCode(error) && inject(State).connected() && inject(Router).navigated) {
    location.assign(url)
  } else inject(Feedback).failure(error)
}
