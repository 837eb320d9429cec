import type { Command } from 'commander'
import { t as help } from '../help-messages.ts'
import { withChoices } from '../install/choices.ts'
import type { InstallOptions } from '../install/conversation.ts'
import { targetOf } from '../target.ts'

export function register(program: Command): void {
  withChoices(program.command('install <id|file>').description(help('help.install')))
    .option('--reinstall', help('help.reinstall'))
    .action(async (name: string, options: InstallOptions) => {
      // The spelling alone decides, so that no file lying about can pass for a catalog package.
      if (/[./\\]/.test(name)) {
        const { installFile } = await import('../install/file.ts')
        await installFile(targetOf(program), name, options)
      } else {
        const { installById } = await import('../install/by-id.ts')
        await installById(targetOf(program), name, options)
      }
    })
}
