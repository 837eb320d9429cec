import type { Job } from './job.ts'
import type { Schedule } from './schedules/schedule.ts'
import type { Location, Secrets } from './targets/location.ts'

export interface Target {
  location: Location
  addedAt: string
  /** When a restore point of each service was last made here. */
  lastBackups: Record<string, string>
  /** When the repository was last checked, and the damage that was found. */
  lastCheck: { at: string; error: string | null } | null
}

/** The last time that a restore of a service was rehearsed with success. */
export interface Proof {
  at: string
  targetId: string
  /** When the restore point was made. */
  pointTime: string
  /** A service that depends on others is restored, but not started. */
  reached: 'restored' | 'healthy'
}

export interface BackupsInfo {
  targets: Record<string, Target>
  schedules: Record<string, Schedule>
  /** Who is told of failures by mail. */
  mailTo: string | null
  /** Those under way and the latest that have ended, by id. */
  jobs: Record<string, Job>
}

export interface BackupsState {
  targets: Record<string, Secrets>
}

export function initialBackupsInfo(): BackupsInfo {
  return { targets: {}, schedules: {}, mailTo: null, jobs: {} }
}

export function initialBackupsState(): BackupsState {
  return { targets: {} }
}
