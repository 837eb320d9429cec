import type { Command } from 'commander'
import type { ProviderOptions } from '../certificates/providers.ts'
import { t as help } from '../certificates/help-messages.ts'
import { t as common } from '../help-messages.ts'

const providers = () => import('../certificates/providers.ts')

export function register(program: Command): void {
  program
    .command('certificates [id]')
    .description(help('help.certificates'))
    .option('--json', common('help.json'))
    .action(async (id: string | undefined, { json }: { json?: boolean }) => {
      await (await import('../certificates/served.ts')).listCertificates(program, id, json)
    })

  const acme = program.command('acme').description(help('help.acme'))
  acme
    .command('list')
    .description(help('help.acme-list'))
    .option('--json', common('help.json'))
    .action(async ({ json }: { json?: boolean }) => {
      await (await providers()).listProviders(program, json)
    })

  acme
    .command('add <provider>')
    .description(help('help.acme-add'))
    .option('--contact <email>', help('help.acme-contact'), collect)
    .option('--provider-ca <file>', help('help.acme-ca'))
    .action(async (provider: string, options: ProviderOptions) => {
      await (await providers()).addProvider(program, provider, options)
    })

  acme
    .command('remove <provider>')
    .description(help('help.acme-remove'))
    .action(async (provider: string) => {
      await (await providers()).removeProvider(program, provider)
    })

  acme
    .command('order <domain>')
    .description(help('help.acme-order'))
    .action(async (fqdn: string) => {
      await (await providers()).orderCertificate(program, fqdn)
    })
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value]
}
