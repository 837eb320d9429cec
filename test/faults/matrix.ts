import { afterAll, describe, expect, test } from 'vitest'
import { runCase, type Blow } from './case.ts'
import { declaredSteps, operationOf } from './declared.ts'
import type { Fault } from './faults.ts'
import { Rig } from './rig.ts'
import type { Scenario } from './scenario.ts'
import { nameOf } from './steps.ts'

/** Runs the scenario under these blows, and gives the steps that it took. */
export type Probe = (...blows: Blow[]) => Promise<string[]>

/** Finds out which cases there are. The blows of one case fall in one run. */
export type Plan = (steps: string[], probe: Probe) => Blow[][] | Promise<Blow[][]>

/** One case for each of `faults` at each of `steps`. */
export function each(faults: Fault[], steps: string[]): Blow[][] {
  return faults.flatMap((fault) => steps.map((at) => [{ fault, at }]))
}

export function middleOf(steps: string[]): string[] {
  return [steps[Math.floor(steps.length / 2)]!]
}

/**
 * Declares a test for each case. To learn their steps the scenarios are first run without a fault, on
 * a server that is gone again before any test begins, since a filter may leave none to end it.
 */
export async function matrix(rows: [Scenario, Plan][], { complete = true } = {}): Promise<void> {
  const planned = await survey(rows)
  const met = new Set<string>()
  let rig: Rig | null = null
  const discard = async () => {
    await rig?.[Symbol.asyncDispose]()
    rig = null
  }
  afterAll(discard)

  for (const { scenario, cases } of planned) {
    describe(scenario.name, () => {
      for (const [index, blows] of cases.entries()) {
        const title = blows.map(({ fault, at }) => `${fault.name} at ${at}`).join(', then ')
        const endsSeries = blows.at(-1)?.fault !== cases[index + 1]?.at(-1)?.fault
        test(title, async ({ onTestFailed }) => {
          const current = (rig ??= await Rig.start())
          // What one failure leaves behind would fail all that follow.
          onTestFailed(discard)
          await scenario.setUp?.(current)
          const { taken, succeeded } = await runCase(current, scenario, blows)
          for (const step of taken) met.add(nameOf(step))
          // Each case begins on what the last has left, so one clean run shows for a whole series
          // of the same fault that the operation can still be done.
          if (endsSeries && !succeeded) await runCase(current, scenario, [])
        })
      }
    })
  }

  if (!complete) return
  test('these cases have met every step that the source has for their operations', () => {
    const operations = planned.map(({ steps }) => operationOf(steps[0]!))
    const declared = declaredSteps().filter((step) => operations.includes(operationOf(step)))
    expect(declared).not.toEqual([])
    expect(declared.filter((step) => !met.has(step))).toEqual([])
  })
}

async function survey(rows: [Scenario, Plan][]) {
  await using rig = await Rig.start()
  const planned = []
  for (const [scenario, plan] of rows) {
    await scenario.setUp?.(rig)
    const probe: Probe = async (...blows) => (await runCase(rig, scenario, blows)).taken
    const steps = await probe()
    expect(steps, `the steps of ${scenario.name}`).not.toEqual([])
    planned.push({ scenario, steps, cases: await plan(steps, probe) })
  }
  return planned
}
