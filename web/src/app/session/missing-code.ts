import { inject } from '@angular/core'
import { Router, type NavigationError } from '@angular/router'
import { LiveState } from '../api/live-state.ts'
import { Feedback, isMissingCode } from '../ui/feedback.ts'

const RETRY_TIME = 2000

/**
 * A page's code is loaded on first use. If that fails although the server is there, it has been
 * upgraded since, or the browser remembers an earlier failure. Loading afresh mends both.
 */
export function reloadForMissingCode({ error, url }: NavigationError): void {
  const isMissing = isMissingCode(error)
  // With no page on screen yet, there is nothing to lose and nothing to click.
  if (isMissing && !inject(Router).navigated) setTimeout(() => location.reload(), RETRY_TIME)
  else if (isMissing && inject(LiveState).connected()) location.assign(url)
  else inject(Feedback).failure(error)
}
