import type { Features } from '../features.ts'
import { Jobs } from './jobs.ts'

/** What backups need from the rest of the server. */
export type BackupParts = Pick<
  Features,
  'paths' | 'log' | 'store' | 'network' | 'services' | 'notifications'
> & { jobs: Jobs }

/** The part of backups that is always in memory. What does the work is loaded on first use. */
export class Backups {
  readonly parts: BackupParts
  readonly jobs: Jobs

  constructor(parts: Omit<BackupParts, 'jobs'>) {
    this.jobs = new Jobs(parts)
    this.parts = { ...parts, jobs: this.jobs }
  }

  /** After the services have been opened. */
  async open(): Promise<void> {
    await this.jobs.open()
  }

  /** Before the services are stopped. */
  async close(): Promise<void> {
    await this.jobs.close()
  }
}
