import type { Command } from 'commander'
import { summarize } from '../../package/abi/condition.ts'
import { withServer } from '../connect.ts'
import { t as help } from '../help-messages.ts'
import { t } from '../service-messages.ts'
import { t as common } from '../messages.ts'
import { describeService } from '../service-status.ts'
import { note, printListing } from '../terminal/output.ts'

export function register(program: Command): void {
  program
    .command('list')
    .description(help('help.list'))
    .option('--json', help('help.json'))
    .action(async ({ json }: { json?: boolean }) => {
      const services = await withServer(program, (client) => client.call('package.list'))
      const rows = services.map((service) => ({ ...service, summary: summarize(service) }))
      printListing(rows, {
        json,
        empty: t('service.none'),
        columns: [
          [common('column.id'), ({ id }) => id],
          [common('column.name'), ({ title }) => title],
          [common('column.version'), ({ version }) => version],
          [common('column.status'), describeService],
        ],
      })
    })

  program
    .command('addresses <id>')
    .description(help('help.addresses'))
    .option('--json', help('help.json'))
    .action(async (id: string, { json }: { json?: boolean }) => {
      const rows = await withServer(program, (client) => client.call('package.addresses', { id }))
      printListing(rows, {
        json,
        empty: t('service.no-addresses', { id }),
        columns: [
          [common('column.interface'), (row) => row.interface],
          [common('column.kind'), ({ kind }) => kind],
          [common('column.url'), ({ url }) => url],
        ],
      })
      for (const problem of new Set(rows.flatMap((row) => row.problem ?? []))) note(problem)
    })
}
