import type { Command } from 'commander'
import { CroftError } from '../../core/error.ts'
import type { PublicState } from '../../server/state/model.ts'
import { withServer } from '../connect.ts'
import { note, print } from '../terminal/output.ts'
import { t as help } from './plan-help-messages.ts'
import { t } from './plan-messages.ts'

export function register(backup: Command, program: Command): void {
  backup
    .command('mail [address]')
    .description(help('help.mail'))
    .option('--clear', help('help.mail-clear'))
    .action((address: string | undefined, { clear }: { clear?: boolean }) =>
      withServer(program, async (client) => {
        if (clear && address !== undefined) throw new CroftError('InvalidRequest', t('mail.both'))
        if (clear || address !== undefined) {
          await client.call('backup.set-mail', { to: address ?? null })
        }
        const { backups, serverInfo } = (await client.call('db.dump', {})).value as PublicState
        const to = backups.mailTo ?? serverInfo.smtp?.from
        if (to !== undefined) print(t('mail.goes-to', { to }))
        if (!serverInfo.smtp) note(t('mail.no-account'))
      }),
    )
}
