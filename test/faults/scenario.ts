import { expect } from 'vitest'
import { CroftError } from '../../src/core/error.ts'
import type { Job } from '../../src/server/backup/job.ts'
import type { Condition } from './condition.ts'
import { ID } from './notes.ts'
import type { Rig } from './rig.ts'

/** What the owner is told about the service. A call gets no answer from a daemon that is killed. */
export type Answer =
  { status: 'succeeded' | 'unanswered'; job?: Job } | { status: 'failed'; error: string; job?: Job }

/** One try at an operation. */
export interface Attempt {
  run(): Promise<Answer>
  /** What the operation makes of the service. One that leaves it alone has none. */
  effect?(before: Condition): Condition
  /** Holds the answer against whatever else the operation changes, once the fault has been mended. */
  check?(answer: Answer): Promise<void>
  /** Whether restic is in the middle of moving the data. */
  isTransferring?(): boolean
}

export interface Scenario {
  name: string
  /** Once for each server. */
  setUp?(rig: Rig): Promise<void>
  /** Gets the server ready, from wherever the last attempt has left it. */
  prepare(rig: Rig): Promise<Attempt>
}

export async function answerTo(call: Promise<unknown>): Promise<Answer> {
  try {
    await call
    return { status: 'succeeded' }
  } catch (error) {
    if (error instanceof CroftError) return { status: 'failed', error: error.message }
    expect(error).toMatchObject({ code: expect.stringMatching(/^(ECONNRESET|EPIPE)$/) })
    return { status: 'unanswered' }
  }
}

/** A job outlasts its daemon, so there is always an answer. */
export async function answerOfJob(rig: Rig, method: string, params: object): Promise<Answer> {
  const { server } = rig
  const jobIds = async () => Object.keys((await server.state()).backups.jobs)
  const earlier = await jobIds()
  const submitted = server.call(method, params)
  const first = await answerTo(submitted.then((id) => server.call('backup.job.wait', { id })))
  if (first.status === 'failed') throw new Error(`The job was refused: ${first.error}`)

  await rig.revived
  const id = (await jobIds()).find((id) => !earlier.includes(id))
  const job: Job = await server.call('backup.job.wait', { id })
  const { status, error } = job.services[ID] ?? job
  if (job.status === 'succeeded') expect(job.services[ID]?.status).toBe('succeeded')
  if (status === 'succeeded') return { status, job }
  expect([status, job.status]).toEqual(['failed', 'failed'])
  return { status: 'failed', error: error ?? '', job }
}
