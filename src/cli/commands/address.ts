import type { Command } from 'commander'
import { t as help } from '../addresses/help-messages.ts'
import { subjectCommand, subjectOf } from '../addresses/subject.ts'
import { t as common } from '../help-messages.ts'

const switches = () => import('../addresses/switches.ts')

export function register(program: Command): void {
  const address = program.command('address').description(help('help.address'))

  address
    .command('list [id]')
    .description(help('help.address-list'))
    .option('--json', common('help.json'))
    .action(async (id: string | undefined, { json }: { json?: boolean }) => {
      await (await switches()).listAddresses(program, id ?? null, json)
    })

  for (const verb of ['enable', 'disable'] as const) {
    subjectCommand(address, verb, 'address')
      .description(help(`help.address-${verb}`))
      .action(async (_: unknown, __: unknown, ___: unknown, command: Command) => {
        await (await switches()).switchAddresses(program, subjectOf(command), verb === 'enable')
      })
  }

  program
    .command('hostname [name]')
    .description(help('help.hostname'))
    .option('--reset', help('help.hostname-reset'))
    .action(async (name: string | undefined, { reset }: { reset?: boolean }) => {
      const { hostname } = await import('../addresses/hostname.ts')
      await hostname(program, name ?? (reset ? null : undefined))
    })
}
