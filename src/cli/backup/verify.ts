import type { Command } from 'commander'
import type { Client } from '../../client/client.ts'
import { CroftError } from '../../core/error.ts'
import { integer } from '../arguments.ts'
import { withServer } from '../connect.ts'
import { note, print } from '../terminal/output.ts'
import { t as help } from './plan-help-messages.ts'
import { t } from './plan-messages.ts'

interface Options {
  readData?: number
}

export function register(backup: Command, program: Command): void {
  backup
    .command('verify [target] [id...]')
    .description(help('help.verify'))
    .option('--read-data <percent>', help('help.read-data'), integer('--read-data', 0, 100))
    .action((target: string | undefined, ids: string[], options: Options) =>
      withServer(program, (client) =>
        target === undefined ? verifyAll(client, options) : verify(client, target, ids, options),
      ),
    )
}

async function verify(
  client: Client,
  targetId: string,
  ids: string[],
  { readData }: Options,
): Promise<void> {
  const { followJob } = await import('./follow-job.ts')
  const packageIds = ids.length > 0 ? ids : null
  const id = await client.call('backup.verify', { targetId, packageIds, readData })
  const { services } = await followJob(client, id)
  print(t('verify.intact', { target: targetId }))
  if (Object.keys(services).length === 0) note(t('verify.nothing-rehearsed'))
}

async function verifyAll(client: Client, options: Options): Promise<void> {
  const targets = (await client.call('backup.target.list')).map(({ id }) => id)
  if (targets.length === 0) throw new CroftError('NotFound', t('verify.no-targets'))
  const failed: string[] = []
  for (const target of targets) {
    note(t('verify.begins', { target }))
    try {
      await verify(client, target, [], options)
    } catch (error) {
      const { kind, message } = CroftError.from(error)
      if (kind === 'Cancelled') throw error
      note(`${target}: ${message}`)
      failed.push(target)
    }
  }
  if (failed.length === 0) return
  throw new CroftError('Backup', t('verify.failed', { targets: failed.join(', ') }))
}
