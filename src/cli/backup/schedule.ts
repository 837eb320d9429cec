import type { Command } from 'commander'
import { MAX_KEPT, type Retention } from '../../server/backup/schedules/schedule.ts'
import { integer } from '../arguments.ts'
import { withServer } from '../connect.ts'
import { t as commonHelp } from '../help-messages.ts'
import { t as common } from '../messages.ts'
import { formatTime } from '../terminal/format.ts'
import { note, printListing } from '../terminal/output.ts'
import { t as help } from './plan-help-messages.ts'
import { t } from './plan-messages.ts'
import { cronOf, retentionOf, type Keep, type When } from './schedule-options.ts'

type SetOptions = When & Keep & { verify?: boolean; timeZone?: string }

const PERIODS = ['last', 'daily', 'weekly', 'monthly'] as const

export function register(backup: Command, program: Command): void {
  const schedule = backup.command('schedule').description(help('help.schedule'))
  registerSet(schedule, program)

  schedule
    .command('list')
    .description(help('help.schedule-list'))
    .option('--json', commonHelp('help.json'))
    .action(async ({ json }: { json?: boolean }) => {
      const rows = await withServer(program, (client) => client.call('backup.schedule.list'))
      printListing(rows, {
        json,
        empty: t('schedule.none'),
        columns: [
          [common('column.name'), ({ name }) => name],
          [t('column.does'), ({ kind, targetId }) => t(`schedule.${kind}`, { target: targetId })],
          [t('column.services'), ({ packageIds }) => packageIds?.join(', ') ?? t('schedule.all')],
          [t('column.when'), ({ cron, timeZone }) => `${cron} (${timeZone})`],
          [t('column.keeps'), (row) => (row.kind === 'backup' ? describe(row.retention) : '')],
          [t('column.last-run'), ({ lastRun }) => (lastRun === null ? '' : formatTime(lastRun))],
          [t('column.next-run'), ({ nextRun }) => formatTime(nextRun)],
        ],
      })
    })

  schedule
    .command('remove <name>')
    .description(help('help.schedule-remove'))
    .action(async (name: string) => {
      await withServer(program, (client) => client.call('backup.schedule.remove', { name }))
      note(t('schedule.removed', { name }))
    })

  schedule
    .command('run <name>')
    .description(help('help.schedule-run'))
    .action((name: string) =>
      withServer(program, async (client) => {
        const { followJob } = await import('./follow-job.ts')
        await followJob(client, await client.call('backup.schedule.run', { name }))
      }),
    )
}

function registerSet(schedule: Command, program: Command): void {
  const set = schedule
    .command('set <name> <target> [id...]')
    .description(help('help.schedule-set'))
    .option('--hourly', help('help.hourly'))
    .option('--daily <time>', help('help.daily'))
    .option('--weekly <day@time>', help('help.weekly'))
    .option('--monthly <day@time>', help('help.monthly'))
    .option('--cron <expression>', help('help.cron'))
    .option('--time-zone <zone>', help('help.time-zone'))
    .option('--verify', help('help.schedule-verify'))
  for (const period of PERIODS) {
    const flag = `--keep-${period}`
    set.option(`${flag} <count>`, help(`help.keep-${period}`), integer(flag, 0, MAX_KEPT))
  }
  set.action(async (name: string, targetId: string, ids: string[], options: SetOptions) => {
    const plan = {
      kind: options.verify ? ('verify' as const) : ('backup' as const),
      packageIds: ids.length > 0 ? ids : null,
      cron: cronOf(options),
      timeZone: options.timeZone ?? localTimeZone(),
      retention: retentionOf(options),
    }
    const { nextRun } = await withServer(program, (client) =>
      client.call('backup.schedule.set', { name, targetId, ...plan }),
    )
    note(t('schedule.set', { name, timeZone: plan.timeZone, time: formatTime(nextRun) }))
    if (plan.kind === 'backup' && !plan.retention) note(t('schedule.keeps-all'))
  })
}

/** With a `TZ` that it does not know, Node names no zone, and tells the time in UTC. */
function localTimeZone(): string {
  const { timeZone } = new Intl.DateTimeFormat().resolvedOptions() as { timeZone?: string }
  return timeZone === undefined || timeZone === 'Etc/Unknown' ? 'UTC' : timeZone
}

/** In the words of the options. */
function describe(retention: Retention | null): string {
  if (!retention) return t('schedule.all')
  const periods = PERIODS.filter((period) => retention[period] > 0)
  return periods.map((period) => `${period} ${retention[period]}`).join(', ')
}
