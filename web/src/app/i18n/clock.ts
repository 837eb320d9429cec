import { signal } from '@angular/core'

const TICK = 15_000

const time = signal(Date.now())
setInterval(() => time.set(Date.now()), TICK)

/** The time, recent enough for `formatAgo`. */
export const now = time.asReadonly()
