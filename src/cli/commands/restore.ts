import type { Command } from 'commander'
import { t } from '../backup/restore-messages.ts'
import type { RestoreOptions } from '../backup/restore.ts'
import { t as help } from '../help-messages.ts'
import { targetOf } from '../target.ts'

export function register(program: Command): void {
  program
    .command('restore <target> [id...]')
    .description(t('help.restore'))
    .option('--point <id>', t('help.point'))
    .option('--server <id>', t('help.server'))
    .option('--settings', t('help.settings'))
    .option('--no-settings', t('help.no-settings'))
    .option('--trust-new-key', help('help.trust-new-key'))
    .option('-y, --yes', help('help.yes'))
    .action(async (targetId: string, ids: string[], options: RestoreOptions) => {
      const { restore } = await import('../backup/restore.ts')
      await restore(targetOf(program), targetId, ids, options)
    })
}
