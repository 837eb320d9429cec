import { isDeepStrictEqual } from 'node:util'
import { expect, vi } from 'vitest'
import { backUp } from '../backup/jobs.ts'
import { until } from '../support/process.ts'
import { observe, type Condition } from './condition.ts'
import { THROW, type Fault } from './faults.ts'
import { hasTrespassed, leftovers } from './leftovers.ts'
import { ID } from './notes.ts'
import type { Rig } from './rig.ts'
import type { Answer, Attempt, Scenario } from './scenario.ts'
import type { Interference } from './steps.ts'

/** In place of a step: the moment at which restic is moving the data. */
export const MID_TRANSFER = 'mid-transfer'

export interface Blow {
  fault: Fault
  at: string
}

/** Runs an operation under `blows`, checks all that comes of it, and gives the steps that it took. */
export async function runCase(rig: Rig, scenario: Scenario, blows: Blow[]) {
  const faults = blows.map(({ fault }) => fault)
  for (const fault of faults) await fault.prepare?.(rig)
  const attempt = await scenario.prepare(rig)
  const before = await observe(rig)
  const address = before && (await rig.notes.url())
  const [latest] = await rig.server.call('notification.list', { limit: 1 })

  const { answer, hadBegun } = await runUnder(rig, attempt, blows)
  const now = await observe(rig)
  rig.steps.requireSprung()
  const taken = [...rig.steps.taken]
  if (blows.length === 0)
    expect(answer.job ?? answer, 'the answer').toMatchObject({ status: 'succeeded' })

  const changed = checkCondition(attempt, answer, before, now)
  if (before && now) expect(await rig.notes.url(), 'the address').toBe(address)
  expect(hasTrespassed(rig), 'a version ran on the data of the other').toBe(false)
  await checkReports(rig, { answer, faults, undone: hadBegun && !changed, since: latest?.id ?? 0 })
  await checkLeftovers(rig, {
    skippedStep: answer.status === 'succeeded' && faults.includes(THROW),
  })

  for (const fault of faults) await fault.mend?.(rig)
  await attempt.check?.(answer)
  await checkLocks(rig)
  return { taken, succeeded: (answer.job ?? answer).status === 'succeeded' }
}

async function runUnder(rig: Rig, attempt: Attempt, blows: Blow[]) {
  let hadBegun = false
  const strike =
    (fault: Fault): Interference =>
    async () => {
      hadBegun ||= 'installingInfo' in ((await rig.notes.entry())?.stateInfo ?? {})
      return fault.strike(rig)
    }
  const atSteps = blows.filter(({ at }) => at !== MID_TRANSFER)
  rig.steps.follow(atSteps.map(({ at, fault }) => [at, strike(fault)]))

  const midway = blows.find(({ at }) => at === MID_TRANSFER)
  rig.throttle(midway !== undefined)
  const [answer] = await Promise.all([
    attempt.run(),
    midway && until('restic to move data', attempt.isTransferring!).then(strike(midway.fault)),
  ])
  rig.throttle(false)
  return { answer, hadBegun }
}

/** All is as it was or as it should become, whichever the owner was told. Says whether it changed. */
function checkCondition(attempt: Attempt, answer: Answer, before: Condition, now: Condition) {
  const after = attempt.effect ? attempt.effect(before) : before
  const changed = !isDeepStrictEqual(now, before)
  const isDone = answer.status === 'unanswered' ? changed : answer.status === 'succeeded'
  const told = answer.status === 'failed' ? `"${answer.error}"` : answer.status
  expect(now, `the service after ${told}`).toEqual(isDone ? after : before)
  return changed
}

interface Reporting {
  answer: Answer
  faults: Fault[]
  /** Whether the state has shown a change that was then taken back. */
  undone: boolean
  /** The id of the last notification from before. */
  since: number
}

async function checkReports({ server }: Rig, { answer, faults, undone, since }: Reporting) {
  const cause = expect.stringMatching(faults.map(({ cause }) => cause.source).join('|') || '^$')
  if (answer.status === 'failed') expect(answer.error, 'the error').toEqual(cause)
  if (answer.job?.error) expect(answer.job.error, 'the error of the job').toEqual(cause)

  const posted = async (packageId: string | null) =>
    (await server.call('notification.list', { limit: 20 })).filter(
      (one: any) => one.id > since && one.packageId === packageId && one.level !== 'info',
    )
  const ofService = await posted(ID)
  if (undone) expect(ofService, 'notifications').toMatchObject([{ level: 'error', message: cause }])
  else if (answer.status !== 'failed') expect(ofService, 'notifications').toEqual([])

  const level = answer.job?.status === 'succeeded' ? 'success' : 'error'
  expect(await posted(null), 'reports').toMatchObject(answer.job ? [{ level }] : [])
}

async function checkLeftovers(rig: Rig, { skippedStep }: { skippedStep: boolean }) {
  // A change stands even if its tidying fails, which is then left to the next start.
  if (skippedStep && (await leftovers(rig)).length > 0) {
    await rig.crash()
    await observe(rig)
  }
  await vi.waitFor(async () => expect(await leftovers(rig), 'leftovers').toEqual([]), 15_000)
}

/** A restic that is cut off leaves its lock. That must not bar what needs the target to itself. */
async function checkLocks({ server, drive }: Rig): Promise<void> {
  if (drive.list('locks').length === 0) return
  const { point } = (await backUp(server)).services[ID]
  await server.call('backup.forget', { targetId: 'drive', pointIds: [point.id] })
  expect(drive.list('locks'), 'locks').toEqual([])
}
