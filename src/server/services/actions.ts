import { CroftError } from '../../core/error.ts'
import { newGuid } from '../../core/ids.ts'
import type { ActionInput, ActionResult, FormValue } from '../../package/abi/actions.ts'
import type { StateStore } from '../state/model.ts'
import { accessAction, requireRunnable } from './action-rules.ts'
import type { Runtime } from './runtime.ts'
import type { Services } from './services.ts'
import { completeTasks, type ActionRef } from './tasks.ts'

interface Needs {
  store: StateStore
  services: Services
}

interface ActionCall extends ActionRef {
  /** Null is the owner. */
  caller: Runtime | null
  /** Ties a run to the form that was fetched for it. */
  eventId: string | null
}

export async function getActionInput(
  { store, services }: Needs,
  call: ActionCall & { prefill: FormValue | null },
): Promise<ActionInput | null> {
  const { packageId, actionId, caller, prefill } = call
  const runtime = await services.reach(packageId, caller)
  if (!accessAction(store.state, call, caller?.id ?? null).hasInput) return null
  const eventId = call.eventId ?? newGuid()
  return watched(services, runtime, runtime.getActionInput({ actionId, eventId, prefill }))
}

/** Without an event id, the form is fetched first: the SDK checks the input against it. */
export async function runAction(
  { store, services }: Needs,
  call: ActionCall & { input: FormValue | null },
): Promise<ActionResult | null> {
  const { packageId, actionId, caller, input } = call
  const eventId = call.eventId ?? newGuid()
  const runtime = await services.reach(packageId, caller)
  await using _files = runtime.uploads.claim(input)

  const by = caller ? 'package' : 'owner'
  return await services.get(packageId).loader.actions.run(by, eventId, async () => {
    const metadata = accessAction(store.state, call, caller?.id ?? null)
    requireRunnable(store.state, call, metadata)
    if (metadata.hasInput && call.eventId === null) {
      await watched(services, runtime, runtime.getActionInput({ actionId, eventId, prefill: null }))
    }
    const result = await watched(services, runtime, runtime.runAction({ actionId, eventId, input }))
    await completeTasks(store, runtime, actionId, input)
    return result
  })
}

/** An action that runs out of time may be slow, or it may have stuck the whole agent. */
async function watched<T>(services: Services, runtime: Runtime, call: Promise<T>): Promise<T> {
  try {
    return await call
  } catch (cause) {
    const error = CroftError.from(cause)
    if (error.kind === 'Timeout') services.get(runtime.id).probe()
    if (error.kind !== 'Javascript') throw error
    throw new CroftError('Action', error.message, { cause, info: error.info })
  }
}
