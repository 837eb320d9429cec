import { hash } from 'node:crypto'
import { isDeepStrictEqual } from 'node:util'
import type { Callback } from './daemon.ts'

/*
 * Start9's SDK compares a watched host with the one before, member by member. At `bindings` its own
 * getters overflow the stack, and the watch ends without a word. So a host begins with a member that
 * differs whenever the rest does, and a new daemon wakes only the watchers of a host that has changed.
 */

/** Serves `getHostInfo`, which `ask` puts to the daemon. */
export async function hostInfo(
  ask: (callback: Callback | null) => Promise<unknown>,
  callback: Callback | null,
): Promise<unknown> {
  const answer: Promise<unknown> = ask(callback && renewable(callback, ask, () => answer))
  const host = await answer
  if (typeof host !== 'object' || host === null) return host
  return { revision: hash('sha256', JSON.stringify(host)), ...structuredClone(host) }
}

function renewable(
  { context, fn }: Callback,
  ask: (callback: Callback) => Promise<unknown>,
  firstAnswer: () => Promise<unknown>,
): Callback {
  let hasFired = false
  const callback: Callback = {
    context,
    fn() {
      if (hasFired || !context.active) return
      hasFired = true
      return fn()
    },
    async renew() {
      if (hasFired) return
      const latest = await ask(callback).catch(() => undefined)
      if (!isDeepStrictEqual(latest, await firstAnswer())) await callback.fn()
    },
  }
  return callback
}
