import type { Command } from 'commander'
import { isIP } from 'node:net'
import { CroftError } from '../../core/error.ts'
import { integer } from '../arguments.ts'
import { becomeDaemon } from '../daemon/process.ts'
import { t as help } from '../help-messages.ts'
import { t } from '../daemon/messages.ts'
import { localTargetOf } from '../target.ts'

interface Options {
  listen?: string
  httpPort?: number
  httpsPort?: number
  stayOnFailure?: boolean
}

export function register(program: Command): void {
  program
    .command('serve')
    .description(help('help.serve'))
    .option('--listen <address>', help('help.listen'), listenAddress)
    .option('--http-port <port>', help('help.http-port'), integer('--http-port', 1, 65535))
    .option('--https-port <port>', help('help.https-port'), integer('--https-port', 1, 65535))
    .option('--stay-on-failure', help('help.stay-on-failure'))
    .action(async ({ listen, httpPort, httpsPort, stayOnFailure = false }: Options) => {
      const { dataDir } = localTargetOf(program)
      if (process.platform !== 'linux') throw new CroftError('InvalidRequest', t('serve.not-linux'))
      becomeDaemon()
      const { runDaemon } = await import('../daemon/run.ts')
      const ports = { httpPort: httpPort ?? null, httpsPort: httpsPort ?? null }
      await runDaemon({ dataDir, listen: listen ?? null, ...ports }, { stayOnFailure })
    })
}

export function listenAddress(text: string): string {
  if (isIP(text) !== 0) return text
  throw new CroftError('ParseNetAddress', t('serve.bad-address', { text }))
}
