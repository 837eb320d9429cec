import { findEntry } from '../services/state.ts'
import { waitFor } from '../services/wait.ts'
import type { BackupParts } from './backups.ts'
import type { Report } from './job-run.ts'

const PATIENCE = 60_000

/**
 * Gives services that should run a while to turn healthy, so that whoever waited for a job finds
 * them serving. One that does not is no failure of the job, and its own status tells why.
 */
export async function awaitReturn(
  parts: BackupParts,
  ids: readonly string[],
  { report, signal }: { report: Report; signal: AbortSignal },
): Promise<void> {
  const running = ids.filter((id) => {
    const desired = findEntry(parts.store.state, id)?.statusInfo.desired
    return desired && desired.main !== 'stopped'
  })
  if (running.length > 0) report('starting')
  await Promise.allSettled(
    running.map((id) => waitFor(parts, { id, until: 'healthy', timeout: PATIENCE, signal })),
  )
}
