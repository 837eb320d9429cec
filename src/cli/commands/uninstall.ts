import type { Command } from 'commander'
import { CroftError } from '../../core/error.ts'
import { withServer } from '../connect.ts'
import { t as help } from '../help-messages.ts'
import { t } from '../service-messages.ts'
import { packageEntry } from '../package-entry.ts'
import { note } from '../terminal/output.ts'
import { confirm, isInteractive } from '../terminal/prompts.ts'
import { withStatus } from '../terminal/status-line.ts'

interface Options {
  keepData?: boolean
  force?: boolean
  yes?: boolean
}

export function register(program: Command): void {
  program
    .command('uninstall <id>')
    .description(help('help.uninstall'))
    .option('--keep-data', help('help.keep-data'))
    .option('--force', help('help.force-uninstall'))
    .option('-y, --yes', help('help.yes'))
    .action((id: string, { keepData, force, yes }: Options) =>
      withServer(program, async (client) => {
        await packageEntry(client, id)
        const { warnOfImpact } = await import('../install/impact.ts')
        await warnOfImpact(client, { id, version: null })
        if (!yes) await obtainConsent(id, keepData ?? false)
        await withStatus(t('uninstall.working', { id }), () =>
          client.call('package.uninstall', { id, soft: keepData, force }),
        )
        note(t(keepData ? 'uninstall.kept' : 'uninstall.done', { id }))
      }),
    )
}

/** Data is never deleted on silence. */
async function obtainConsent(id: string, keepData: boolean): Promise<void> {
  if (isInteractive()) {
    const question = t(keepData ? 'uninstall.confirm-keep' : 'uninstall.confirm', { id })
    await confirm(question, { byDefault: false })
  } else if (!keepData) {
    throw new CroftError('InvalidRequest', t('uninstall.needs-yes', { id }))
  }
}
