import { existsSync } from 'node:fs'
import { removeTrees } from '../../sandbox/files.ts'
import type { Features } from '../features.ts'
import type { Reserve } from '../reserve.ts'
import { Jobs } from './jobs.ts'
import { Reports } from './reports/reports.ts'
import { Scheduler } from './schedules/scheduler.ts'
import { Turns } from './turns.ts'
import { clearVenue } from './verify/venue.ts'

/** What backups need from the rest of the server. */
export type BackupParts = Pick<
  Features,
  'paths' | 'log' | 'store' | 'network' | 'services' | 'notifications'
> & {
  jobs: Jobs
  /** By service, which has one folder to stage its backups in. */
  stages: Turns
}

/** The part of backups that is always in memory. What does the work is loaded on first use. */
export class Backups {
  readonly parts: BackupParts
  readonly jobs: Jobs
  readonly reports: Reports
  readonly scheduler: Scheduler

  constructor({ reserve, ...parts }: Omit<BackupParts, 'jobs' | 'stages'> & { reserve: Reserve }) {
    this.jobs = new Jobs({ ...parts, reserve })
    this.parts = { ...parts, jobs: this.jobs, stages: new Turns() }
    this.reports = new Reports(parts)
    this.jobs.onEnded((job) => this.reports.jobEnded(job))
    this.scheduler = new Scheduler(this.parts, {
      work: async (run, schedule) =>
        (await import('./schedules/work.ts')).carryOut(this.parts, run, schedule),
      onStuck: (name, error) => this.reports.scheduleStuck(name, error),
    })
  }

  /** After the services have been opened. */
  async open(): Promise<void> {
    const { paths, log } = this.parts
    if (existsSync(paths.staging)) {
      await removeTrees(paths.staging).catch((err: unknown) => {
        log.warn({ err }, 'could not remove what a backup or a restore has left')
      })
    }
    await clearVenue(this.parts).catch((err: unknown) => {
      log.warn({ err }, 'could not remove what a rehearsal has left')
    })
    await this.jobs.open()
    this.scheduler.open()
  }

  /** Before the services are stopped. */
  async close(): Promise<void> {
    await Promise.all([this.scheduler.close(), this.jobs.close()])
    await this.reports.close()
  }
}
