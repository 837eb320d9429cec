import type { Command } from 'commander'
import { t as help } from '../addresses/help-messages.ts'
import { subjectCommand, subjectOf } from '../addresses/subject.ts'
import type { AddOptions, RemoveOptions } from '../addresses/domains.ts'
import { t as checks } from '../certificates/help-messages.ts'
import { t as common } from '../help-messages.ts'

const domains = () => import('../addresses/domains.ts')

export function register(program: Command): void {
  const domain = program.command('domain').description(help('help.domain'))

  domain
    .command('list [id]')
    .description(help('help.domain-list'))
    .option('--json', common('help.json'))
    .action(async (id: string | undefined, { json }: { json?: boolean }) => {
      await (await domains()).listDomains(program, id, json)
    })

  subjectCommand(domain, 'add', 'domain')
    .description(help('help.domain-add'))
    .option('--private', help('help.domain-private'))
    .option('--gateway <gateway>', help('help.domain-gateway'))
    .option('--acme <provider>', help('help.domain-acme'))
    .option('--interface <id>', help('help.domain-interface'))
    .option('--only', help('help.domain-only'))
    .action(async (_: unknown, __: unknown, options: AddOptions, command: Command) => {
      await (await domains()).addDomain(program, subjectOf(command), options)
    })

  domain
    .command('check <domain>')
    .description(checks('help.domain-check'))
    .option('--json', common('help.json'))
    .action(async (fqdn: string, { json }: { json?: boolean }) => {
      await (await import('../certificates/check.ts')).checkDomain(program, fqdn, json)
    })

  subjectCommand(domain, 'remove', 'domain')
    .description(help('help.domain-remove'))
    .option('--private', help('help.domain-remove-private'))
    .option('--public', help('help.domain-remove-public'))
    .action(async (_: unknown, __: unknown, options: RemoveOptions, command: Command) => {
      await (await domains()).removeDomain(program, subjectOf(command), options)
    })
}
