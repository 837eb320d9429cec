import type { Command } from 'commander'
import { t as help } from '../help-messages.ts'
import type { TargetOptions } from './target-input.ts'
import { t } from './target-help-messages.ts'

const load = () => import('./target-actions.ts')

export function register(backup: Command, program: Command): void {
  const target = backup.command('target').description(t('help.target'))

  withSignIn(target.command('add <name> <location>'))
    .description(t('help.target-add'))
    .option('--existing', t('help.target-existing'))
    .action(async (name: string, location: string, options: TargetOptions) =>
      (await load()).add(program, name, location, options),
    )

  target
    .command('list')
    .description(t('help.target-list'))
    .option('--json', help('help.json'))
    .action(async ({ json }: { json?: boolean }) => (await load()).list(program, json))

  withSignIn(target.command('update <name> [location]'))
    .description(t('help.target-update'))
    .action(async (name: string, location: string | undefined, options: TargetOptions) =>
      (await load()).update(program, name, location, options),
    )

  target
    .command('remove <name>')
    .description(t('help.target-remove'))
    .option('-y, --yes', help('help.yes'))
    .action(async (name: string, { yes }: { yes?: boolean }) =>
      (await load()).remove(program, name, yes),
    )
}

function withSignIn(command: Command): Command {
  return command
    .option('--password-stdin', t('help.target-password'))
    .option('--credential-file <file>', t('help.target-credential'))
    .option('--key-file <file>', t('help.target-key'))
    .option('--host-key <key>', t('help.target-host-key'))
    .option('--endpoint <url>', t('help.target-endpoint'))
    .option('--region <region>', t('help.target-region'))
    .option('--access-key-id <id>', t('help.target-access-key'))
}
