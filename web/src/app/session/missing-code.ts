import type { NavigationError } from '@angular/router'

const RETRY_INTERVAL = 2000

let wanted: string | null = null

/**
 * A page's code is loaded on first use, which fails while the server is away. A browser may never
 * ask again for a script that has failed, so the page is opened afresh once the server answers.
 */
export function reloadForMissingCode({ error, url }: NavigationError): void {
  // Every browser reports a failed `import()` as a TypeError that speaks of a module.
  if (!(error instanceof TypeError && /module/i.test(error.message))) return
  const isWaiting = wanted !== null
  wanted = url
  if (!isWaiting) void openWhenPossible()
}

async function openWhenPossible(): Promise<void> {
  do await new Promise((resolve) => setTimeout(resolve, RETRY_INTERVAL))
  while (!(await fetch('trust.json').catch(() => null))?.ok)
  location.assign(wanted ?? '/')
}
