import type { Client } from '../../client/client.ts'
import { CroftError } from '../../core/error.ts'
import type { Job } from '../../server/backup/job.ts'
import { onSignals } from '../signals.ts'
import { note, print } from '../terminal/output.ts'
import { StatusLine } from '../terminal/status-line.ts'
import { t } from './job-messages.ts'
import { describeActivity, describeResult, failureOf } from './job-text.ts'

const REFRESH_INTERVAL = 300

/**
 * Waits for a job, prints each service's result as it comes, and throws unless the job succeeded.
 * Ctrl-C cancels it and waits until the services are back; a second one stops waiting.
 */
export async function followJob(client: Client, id: string): Promise<Job> {
  using status = new StatusLine(t('job.waiting'))
  const printed = new Set<string>()
  const hangUp = new AbortController()
  let cancelling = false

  function show(job: Job): void {
    for (const [service, result] of Object.entries(job.services)) {
      if (result.status === 'waiting' || result.status === 'running' || printed.has(service))
        continue
      printed.add(service)
      status.erase()
      const write = result.status === 'succeeded' ? print : note
      write(describeResult(job, service, result))
    }
    if (!cancelling) status.show(describeActivity(job))
  }

  using _signals = onSignals(['SIGINT'], (_, count) => {
    cancelling = true
    status.show(t('job.cancelling'))
    const leave = (): void => hangUp.abort(new CroftError('Cancelled', t('job.left')))
    if (count > 1) return leave()
    client.call('backup.job.cancel', { id }).catch((error: unknown) => {
      // It has ended by itself, and its result is on the way.
      if (CroftError.from(error).kind !== 'InvalidRequest') leave()
    })
  })

  // The answer below tells how it went, with or without progress: its connection lasts even when
  // a restored CA makes this client refuse new ones.
  using _timer = setInterval(() => {
    client.call('backup.job.get', { id }).then(show, () => status.show(t('job.no-progress')))
  }, REFRESH_INTERVAL)

  const job = await client.call('backup.job.wait', { id }, { signal: hangUp.signal })
  show(job)
  if (job.status !== 'succeeded') throw failureOf(job)
  return job
}
