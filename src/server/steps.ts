import { channel } from 'node:diagnostics_channel'

/** What a subscriber of the channel `croft:step` is given, just before the step is taken. */
export interface StepEvent {
  /** Such as `update.snapshot`. */
  name: string
  /** The package that it concerns, if any. */
  id: string | null
  /** The step waits for these, and fails in place of running if one of them does. */
  holds: Promise<unknown>[]
}

const steps = channel('croft:step')

/**
 * Takes one step of a change that can fail halfway. The fault tests learn the steps of a change by
 * listening to it, and then break each in turn, so whatever writes anything belongs in a step.
 */
export async function step<T>(
  name: string,
  id: string | null,
  work: () => T | Promise<T>,
): Promise<T> {
  const event: StepEvent = { name, id, holds: [] }
  steps.publish(event)
  await Promise.all(event.holds)
  return work()
}
