import type { Command } from 'commander'
import type { Client } from '../../client/client.ts'
import { CroftError } from '../../core/error.ts'
import type { Job } from '../../server/backup/job.ts'
import { withServer } from '../connect.ts'
import { t as help } from '../help-messages.ts'
import { t as common } from '../messages.ts'
import { formatTime } from '../terminal/format.ts'
import { note, printListing } from '../terminal/output.ts'
import { withStatus } from '../terminal/status-line.ts'
import { t } from './job-messages.ts'
import { describeActivity, failureOf } from './job-text.ts'
import { t as points } from './point-messages.ts'

const SHORT_ID = 8

export function register(backup: Command, program: Command): void {
  backup
    .command('jobs')
    .description(t('help.jobs'))
    .option('--json', help('help.json'))
    .action(async ({ json }: { json?: boolean }) => {
      printListing(await withServer(program, jobsOf), {
        json,
        empty: t('jobs.none'),
        columns: [
          [common('column.id'), ({ id }) => id.slice(0, SHORT_ID)],
          [points('column.time'), ({ startedAt }) => formatTime(startedAt)],
          [common('column.kind'), ({ kind }) => t(`kind.${kind}`)],
          [points('column.target'), ({ targetId }) => targetId],
          [points('column.schedule'), ({ schedule }) => schedule ?? ''],
          [common('column.status'), describeStatus],
        ],
      })
    })

  backup
    .command('cancel [job]')
    .description(t('help.cancel'))
    .action((given: string | undefined) =>
      withServer(program, async (client) => {
        const { id } = jobToCancel(await jobsOf(client), given)
        await client.call('backup.job.cancel', { id })
        const job = await withStatus(t('job.cancelling'), () =>
          client.call('backup.job.wait', { id }),
        )
        if (job.status === 'failed') throw failureOf(job)
        note(t(job.status === 'cancelled' ? 'job.cancelled' : 'cancel.too-late'))
      }),
    )
}

/** Newest first. */
async function jobsOf(client: Client): Promise<Job[]> {
  const { value } = await client.call('db.dump', { pointer: '/public/backups/jobs' })
  const jobs = Object.values((value ?? {}) as Record<string, Job>)
  return jobs.sort((a, b) => b.startedAt.localeCompare(a.startedAt))
}

function describeStatus(job: Job): string {
  if (job.endedAt === null) return describeActivity(job)
  if (job.status === 'failed') return t('status.failed', { cause: failureOf(job).message })
  return t(job.status === 'cancelled' ? 'status.cancelled' : 'status.succeeded')
}

function jobToCancel(jobs: Job[], given: string | undefined): Job {
  const [job, another] = jobs.filter(({ id, endedAt }) =>
    given === undefined ? endedAt === null : given !== '' && id.startsWith(given.toUpperCase()),
  )
  if (another) throw new CroftError('InvalidRequest', t('cancel.several'))
  if (job) return job
  const message = given === undefined ? t('cancel.none') : t('cancel.unknown', { id: given })
  throw new CroftError('NotFound', message)
}
