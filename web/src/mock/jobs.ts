import { own } from '#src/core/own'
import type { Job, Phase, ServiceResult } from '#src/server/backup/job'
import type { RestorePoint } from '#src/server/backup/point'
import { DAY, fromNow, samplePoint, samplePoints, succeeded, WAITING } from './sample-backups.ts'
import { sampleEntry, type SampleId } from './sample-packages.ts'
import { pause, type World } from './world.ts'

const STEP = 300
const STEPS_A_PHASE = 4
const PHASES: Record<Job['kind'], Phase[]> = {
  backup: ['collecting', 'uploading'],
  verify: ['downloading', 'restoring', 'starting'],
  restore: ['downloading', 'restoring'],
}

/** The restore points of each target. */
export const points = new Map<string, RestorePoint[]>([['usb-drive', samplePoints()]])

export const cancelled = new Set<string>()

type Request = Pick<Job, 'kind' | 'targetId' | 'schedule'>

/** Returns the id of a job that takes each service through its phases. */
export function startJob(world: World, request: Request, ids?: string[] | null): string {
  const serviceIds = ids ?? Object.keys(world.state.packageData)
  const job: Job = {
    ...{ id: crypto.randomUUID(), ...request, startedAt: fromNow(0), endedAt: null },
    ...{ status: 'running', phase: 'connecting', progress: false, error: null },
    services: Object.fromEntries(serviceIds.map((id) => [id, WAITING])),
  }
  show(world, job)
  void run(world, job)
  return job.id
}

function show(world: World, job: Job): void {
  world.update(({ backups, packageData }) => {
    backups.jobs[job.id] = structuredClone(job)
    for (const [id, entry] of Object.entries(packageData)) {
      entry.backingUp = job.kind === 'backup' && own(job.services, id)?.status === 'running'
    }
  })
}

async function run(world: World, job: Job): Promise<void> {
  await pause(STEP)
  Object.assign(job, { phase: null, progress: null })
  for (const id of Object.keys(job.services)) {
    job.services[id] = await serve(world, job, id as SampleId)
  }
  const status = cancelled.has(job.id) ? 'cancelled' : 'succeeded'
  show(world, { ...job, status, endedAt: fromNow(0) })
}

async function serve(world: World, job: Job, id: SampleId): Promise<ServiceResult> {
  for (const phase of PHASES[job.kind]) {
    for (let done = 0; done < STEPS_A_PHASE; done++) {
      if (cancelled.has(job.id)) return { ...WAITING, status: 'cancelled' }
      const progress = { done, total: STEPS_A_PHASE, units: null }
      job.services[id] = { ...WAITING, status: 'running', phase, progress }
      show(world, job)
      await pause(STEP)
    }
  }
  const point = samplePoint(id, 0, job.schedule)
  record(world, job, id, point)
  return succeeded(job.kind, point)
}

function record(world: World, { kind, targetId }: Job, id: SampleId, point: RestorePoint): void {
  const at = point.time
  if (kind === 'backup') points.set(targetId, [point, ...(points.get(targetId) ?? [])])
  world.update(({ backups, packageData, serverInfo }) => {
    const [entry, target] = [own(packageData, id), own(backups.targets, targetId)]
    if (!entry || !target) {
      packageData[id] ??= sampleEntry(id, { lastBackup: at })
    } else if (kind === 'backup') {
      serverInfo.lastBackup = entry.lastBackup = target.lastBackups[id] = at
    } else if (kind === 'verify') {
      target.lastCheck = { at, error: null }
      entry.lastProof = { at, targetId, pointTime: at, reached: 'healthy' }
    } else {
      const version = point.service?.version ?? ''
      entry.rollback = { after: 'restore', version, takenAt: at, until: fromNow(7 * DAY) }
    }
  })
}
