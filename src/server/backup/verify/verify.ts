import type { BackupParts } from '../backups.ts'
import type { JobRun } from '../job-run.ts'

export interface VerifyOptions {
  ids: string[] | null
  readData?: number | null
}

export function verify(_parts: BackupParts, _run: JobRun, _options: VerifyOptions): Promise<void> {
  return Promise.reject(new Error('Verifying is not there yet'))
}
