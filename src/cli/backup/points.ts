import type { Command } from 'commander'
import type { Client } from '../../client/client.ts'
import { CroftError } from '../../core/error.ts'
import type { RestorePoint } from '../../server/backup/point.ts'
import { withServer } from '../connect.ts'
import { t as help } from '../help-messages.ts'
import { t as common } from '../messages.ts'
import { formatSize, formatTime } from '../terminal/format.ts'
import { note, printListing } from '../terminal/output.ts'
import { confirm, isInteractive } from '../terminal/prompts.ts'
import { withStatus } from '../terminal/status-line.ts'
import { shortPointId } from './job-text.ts'
import { t } from './point-messages.ts'

type Row = RestorePoint & { targetId: string }

export function register(backup: Command, program: Command): void {
  backup
    .command('list [target] [id]')
    .description(t('help.list'))
    .option('--json', help('help.json'))
    .action((targetId: string | undefined, id: string | undefined, { json }: { json?: boolean }) =>
      withServer(program, async (client) => {
        const targets = targetId === undefined ? await targetIds(client) : [targetId]
        const { rows, failures } = await withStatus(t('list.working'), () =>
          gather(client, targets, id),
        )
        // "No restore points" would be untrue of a target that has not answered.
        if (json || rows.length > 0 || failures.length === 0) printPoints(rows, json)
        if (failures.length > 0) throw new CroftError('Backup', failures.join('\n'))
      }),
    )

  backup
    .command('forget <target> <point...>')
    .description(t('help.forget'))
    .option('-y, --yes', help('help.yes'))
    .action(async (targetId: string, pointIds: string[], { yes }: { yes?: boolean }) => {
      const facts = { target: targetId, points: pointIds.join(', ') }
      if (!yes && !isInteractive()) throw new CroftError('InvalidRequest', t('forget.needs-yes'))
      if (!yes) await confirm(t('forget.confirm', facts), { byDefault: false })
      await withServer(program, (client) =>
        withStatus(t('forget.working'), () => client.call('backup.forget', { targetId, pointIds })),
      )
      note(t('forget.done', facts))
    })
}

async function targetIds(client: Client): Promise<string[]> {
  const { value } = await client.call('db.dump', { pointer: '/public/backups/targets' })
  return Object.keys(value ?? {}).sort()
}

async function gather(
  client: Client,
  targets: string[],
  id: string | undefined,
): Promise<{ rows: Row[]; failures: string[] }> {
  const rows: Row[] = []
  const failures: string[] = []
  // One after another: each makes restic derive a key, which takes a core and much memory.
  for (const targetId of targets) {
    try {
      const points = await client.call('backup.list', { targetId, id })
      rows.push(...points.map((point) => ({ targetId, ...point })))
    } catch (error) {
      const { kind, message } = CroftError.from(error)
      if (kind === 'Authorization') throw error
      failures.push(`${targetId}: ${message}`)
    }
  }
  return { rows, failures }
}

function printPoints(rows: Row[], json: boolean | undefined): void {
  printListing(rows, {
    json,
    empty: t('list.none'),
    columns: [
      [t('column.target'), ({ targetId }) => targetId],
      [t('column.point'), ({ id }) => shortPointId(id)],
      [t('column.time'), ({ time }) => formatTime(time)],
      [common('column.service'), ({ service }) => service?.id ?? t('list.settings')],
      [common('column.version'), ({ service }) => service?.version ?? ''],
      [t('column.size'), ({ bytes }) => formatSize(bytes)],
      [t('column.schedule'), ({ schedule }) => schedule ?? ''],
      [t('column.server'), ({ server }) => `${server.name} (${server.id})`],
    ],
  })
}
