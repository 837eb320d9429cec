export const MAX_SCHEDULES = 16
/** The highest number in a retention. */
export const MAX_KEPT = 1000

/** Of a schedule's restore points, those stay that any of these numbers asks for. */
export interface Retention {
  last: number
  daily: number
  weekly: number
  monthly: number
}

export interface Schedule {
  kind: 'backup' | 'verify'
  targetId: string
  /** Null for all services, also those installed later. */
  packageIds: string[] | null
  /** Five fields: minute, hour, day of the month, month, day of the week. */
  cron: string
  /** As the IANA names it. */
  timeZone: string
  /** Null keeps every restore point. */
  retention: Retention | null
  /** When the last run began. */
  lastRun: string | null
  /** A time in the past is a run that is owed. */
  nextRun: string
}
