import type { Command } from 'commander'
import { withServer } from '../connect.ts'
import { note } from '../terminal/output.ts'
import { followJob } from './follow-job.ts'
import { t } from './point-messages.ts'

export function register(backup: Command, program: Command): void {
  backup
    .command('create <target> [id...]')
    .description(t('help.create'))
    .action((targetId: string, ids: string[]) =>
      withServer(program, async (client) => {
        const packageIds = ids.length > 0 ? ids : undefined
        const id = await client.call('backup.create', { targetId, packageIds })
        const { services } = await followJob(client, id)
        if (Object.keys(services).length === 0) note(t('create.settings-only'))
      }),
    )
}
