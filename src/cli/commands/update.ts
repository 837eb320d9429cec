import type { Command } from 'commander'
import { withServer } from '../connect.ts'
import { t as help } from '../help-messages.ts'
import { withChoices, type ChoiceOptions } from '../install/choices.ts'
import { targetOf } from '../target.ts'

export function register(program: Command): void {
  withChoices(program.command('update [id]').description(help('help.update'))).action(
    async (id: string | undefined, options: ChoiceOptions) => {
      const { updateAll, updateOne } = await import('../install/update.ts')
      const target = targetOf(program)
      await (id === undefined ? updateAll(target, options) : updateOne(target, id, options))
    },
  )

  program
    .command('rollback <id>')
    .description(help('help.rollback'))
    .option('--discard', help('help.discard-rollback'))
    .option('-y, --yes', help('help.yes'))
    .action(async (id: string, { discard, yes = false }: { discard?: boolean; yes?: boolean }) => {
      const { discardRollback, rollBack } = await import('../install/roll-back.ts')
      await withServer(program, (client) => (discard ? discardRollback : rollBack)(client, id, yes))
    })
}
