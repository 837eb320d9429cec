import type { BackupParts } from '../backups.ts'
import type { JobRun } from '../job-run.ts'

export function carryOut(_parts: BackupParts, _run: JobRun, _name: string): Promise<void> {
  return Promise.reject(new Error('Scheduled jobs are not there yet'))
}
