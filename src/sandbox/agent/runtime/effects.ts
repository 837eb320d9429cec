import type { Context } from '../../../package/abi/context.ts'
import { isSelected, type Selection } from '../../../package/abi/selection.ts'
import { PACKAGE_EFFECTS, type EffectName } from '../effect-names.ts'
import type { Callback, EffectSender } from './daemon.ts'
import { hostInfo } from './host-info.ts'

/** The members that the agent itself uses or serves. `PACKAGE_EFFECTS` names the others. */
export interface Effects {
  eventId: string | null
  isInContext: boolean
  constRetry: (() => void) | undefined
  child: (name: string) => Effects
  onLeaveContext: (fn: () => unknown) => void
  clearCallbacks: (selection: Selection<number>) => Promise<null>
  restart: () => Promise<unknown>
}

/** The SDK spreads this object and assigns to it, so it is plain data and nothing uses `this`. */
export function createEffects(
  daemon: EffectSender,
  context: Context,
  eventId: string | null,
): Effects {
  const call = async (name: EffectName, options?: { callback?: unknown }): Promise<unknown> => {
    const { callback: fn, ...args } = options ?? {}
    const wanted = typeof fn === 'function' && context.active
    const callback = wanted ? { context, fn: fn as Callback['fn'] } : null
    const ask = (one: Callback | null): Promise<unknown> =>
      daemon.effect({ name, args, eventId, callback: one })
    return await (name === 'getHostInfo' ? hostInfo(ask, callback) : ask(callback))
  }

  const effects: Effects = {
    ...(nest(call) as Pick<Effects, 'restart'>),
    eventId,
    isInContext: context.active,
    constRetry: undefined,
    child: (name) => createEffects(daemon, context.child(name), eventId),
    onLeaveContext: (fn) => context.onLeave(fn),
    clearCallbacks: (selection) => {
      daemon.dropCallbacks((id) => isSelected(selection, id))
      return Promise.resolve(null)
    },
  }

  // Registered first, so that the package's own functions find the context already left.
  context.onLeave(() => {
    effects.isInContext = false
    effects.constRetry = undefined
    daemon.dropCallbacks((_id, callback) => callback.context === context)
  })
  return effects
}

/** Puts the function for `plugin.url.register` at `{plugin: {url: {register}}}`. */
function nest(call: (name: EffectName, options?: object) => Promise<unknown>): object {
  const root: Record<string, unknown> = {}
  for (const name of PACKAGE_EFFECTS) {
    const keys = name.split('.')
    let parent = root
    for (const key of keys.slice(0, -1)) parent = (parent[key] ??= {}) as Record<string, unknown>
    parent[name.slice(name.lastIndexOf('.') + 1)] = (options?: object) => call(name, options)
  }
  return root
}
