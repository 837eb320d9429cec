import { Option, type Command } from 'commander'
import type { AddOptions, UseOptions } from '../gateway/actions.ts'
import { t } from '../gateway/help-messages.ts'
import { t as help } from '../help-messages.ts'

const load = () => import('../gateway/actions.ts')

export function register(program: Command): void {
  const gateway = program.command('gateway').description(t('help.gateway'))

  gateway
    .command('list')
    .description(t('help.gateway-list'))
    .option('--json', help('help.json'))
    .action(async ({ json }: { json?: boolean }) => (await load()).list(program, json))

  const types = ['inbound-outbound', 'outbound-only']
  gateway
    .command('add <name> [file]')
    .description(t('help.gateway-add'))
    .addOption(new Option('--type <type>', t('help.gateway-type')).choices(types))
    .option('--default', t('help.gateway-default'))
    .action(async (name: string, file: string | undefined, options: AddOptions) =>
      (await load()).add(program, name, file, options),
    )

  gateway
    .command('update <gateway> [file]')
    .description(t('help.gateway-update'))
    .action(async (which: string, file?: string) => (await load()).update(program, which, file))

  gateway
    .command('remove <gateway>')
    .description(t('help.gateway-remove'))
    .option('-y, --yes', help('help.yes'))
    .action(async (which: string, { yes }: { yes?: boolean }) =>
      (await load()).remove(program, which, yes),
    )

  gateway
    .command('rename <gateway> <name>')
    .description(t('help.gateway-rename'))
    .action(async (which: string, name: string) => (await load()).rename(program, which, name))

  gateway
    .command('wan-ip <gateway> <address>')
    .description(t('help.gateway-wan-ip'))
    .action(async (which: string, ip: string) => (await load()).setWanIp(program, which, ip))

  gateway
    .command('use <gateway> [id]')
    .description(t('help.gateway-use'))
    .option('--machine', t('help.gateway-machine'))
    .option('--no-machine', t('help.gateway-no-machine'))
    .action(async (which: string, id: string | undefined, options: UseOptions) =>
      (await load()).use(program, which, id, options),
    )

  gateway
    .command('reset [id]')
    .description(t('help.gateway-reset'))
    .action(async (id?: string) => (await load()).use(program, null, id, {}))
}
