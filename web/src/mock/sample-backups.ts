import type { PublicState } from '#src/client/index'
import type { Job, ServiceResult } from '#src/server/backup/job'
import type { RestorePoint } from '#src/server/backup/point'
import type { BackupsInfo } from '#src/server/backup/state'
import { sampleManifest, type SampleId } from './sample-packages.ts'

export const HOUR = 3_600_000
export const DAY = 24 * HOUR
export const WAITING: ServiceResult = {
  ...{ status: 'waiting', phase: null, progress: null, error: null },
  ...{ point: null, added: null, reached: null },
}

const MIB = 1024 ** 2
const NIGHTLY = ['pages', 'postgres', 'radicale', 'syncthing'] as const
const DUMP_FAILED = 'The package’s backup failed: pg_dump: error: database "app" does not exist'

export function fromNow(milliseconds: number): string {
  return new Date(Date.now() + milliseconds).toISOString()
}

export function samplePoint(id: SampleId, age: number, schedule: string | null): RestorePoint {
  const { title, version } = sampleManifest(id)
  return {
    ...{ id: crypto.randomUUID().replaceAll('-', ''), time: fromNow(-age), schedule },
    ...{ server: { id: '0123456789abcdef', name: 'Attic' }, service: { id, title, version } },
    ...{ files: id.length ** 4, bytes: id.length ** 3 * 3 * MIB },
  }
}

/** Newest first, with one from another server. */
export function samplePoints(): RestorePoint[] {
  const nightly = [0, 1, 2, 3, 4].flatMap((days) =>
    NIGHTLY.map((id) => samplePoint(id, days * DAY + 5 * HOUR, 'nightly')),
  )
  const server = { id: 'fedcba9876543210', name: 'Cellar' }
  return [
    ...nightly,
    samplePoint('transmission', 20 * DAY, null),
    { ...samplePoint('hello', 90 * DAY, null), server },
  ]
}

export function succeeded(kind: Job['kind'], point: RestorePoint): ServiceResult {
  const added = kind === 'backup' ? Math.round(point.bytes / 80) : null
  const reached = point.service?.id === 'radicale' ? 'restored' : 'healthy'
  return {
    ...WAITING,
    status: 'succeeded',
    point,
    added,
    reached: kind === 'verify' ? reached : null,
  }
}

function endedJob(kind: Job['kind'], age: number, changes: Partial<Job>): [string, Job] {
  const id = crypto.randomUUID()
  const results = NIGHTLY.map((it) => [it, succeeded(kind, samplePoint(it, age, null))] as const)
  const job: Job = {
    ...{ id, kind, targetId: 'usb-drive', schedule: 'nightly' },
    ...{ status: 'succeeded', phase: null, progress: null, error: null },
    ...{ startedAt: fromNow(-age), endedAt: fromNow(-age + 200_000) },
    ...changes,
    services: { ...(changes.error ? {} : Object.fromEntries(results)), ...changes.services },
  }
  return [id, job]
}

function sampleInfo(): BackupsInfo {
  const usual = { targetId: 'usb-drive', timeZone: 'Europe/Berlin', lastRun: fromNow(-5 * HOUR) }
  const bucket = { endpoint: 'https://s3.example.com', bucket: 'attic', path: '', region: null }
  const postgres = { ...WAITING, status: 'failed', error: DUMP_FAILED } as const
  const unmounted = 'The drive of usb-drive is not mounted at /mnt/usb. Mount it, and try again.'
  return {
    mailTo: 'ada@example.com',
    targets: {
      'usb-drive': {
        location: { type: 'folder', path: '/mnt/usb/croft', mountPoint: '/mnt/usb' },
        addedAt: fromNow(-60 * DAY),
        lastBackups: Object.fromEntries(NIGHTLY.map((id) => [id, fromNow(-5 * HOUR)])),
        lastCheck: { at: fromNow(-3 * DAY), error: null },
      },
      cloud: {
        location: { type: 's3', ...bucket, accessKeyId: 'attic-backups' },
        ...{ addedAt: fromNow(-DAY), lastBackups: {}, lastCheck: null },
      },
    },
    schedules: {
      nightly: {
        ...{ ...usual, kind: 'backup', cron: '0 3 * * *', packageIds: [...NIGHTLY] },
        ...{ retention: { last: 3, daily: 7, weekly: 4, monthly: 6 }, nextRun: fromNow(19 * HOUR) },
      },
      rehearsal: {
        ...{ ...usual, kind: 'verify', cron: '30 4 * * 0', packageIds: null },
        ...{ retention: null, nextRun: fromNow(4 * DAY) },
      },
    },
    jobs: Object.fromEntries([
      endedJob('backup', 5 * HOUR, { status: 'failed', services: { postgres } }),
      endedJob('backup', DAY + 5 * HOUR, {}),
      endedJob('backup', 2 * DAY + 5 * HOUR, { status: 'failed', error: unmounted }),
      endedJob('verify', 3 * DAY, { schedule: 'rehearsal' }),
    ]),
  }
}

/** Services in good standing, and one each whose backup has failed, is old, and was never made. */
export function withSampleBackups(state: PublicState): PublicState {
  state.backups = sampleInfo()
  state.serverInfo.lastBackup = fromNow(-5 * HOUR)
  for (const [id, entry] of Object.entries(state.packageData)) {
    if (id === 'transmission') entry.lastBackup = fromNow(-20 * DAY)
    if (!NIGHTLY.some((it) => it === id)) continue
    const [at, reached] = [fromNow(-3 * DAY), id === 'radicale' ? 'restored' : 'healthy'] as const
    entry.lastBackup = fromNow(id === 'postgres' ? -DAY - 5 * HOUR : -5 * HOUR)
    entry.lastProof = { at, targetId: 'usb-drive', pointTime: at, reached }
    if (id !== 'syncthing') continue
    entry.rollback = { after: 'update', version: '1.18.6:0', takenAt: at, until: fromNow(4 * DAY) }
  }
  return state
}
