import type { Command } from 'commander'
import type { Client } from '../../client/client.ts'
import { CroftError } from '../../core/error.ts'
import { withTarget } from '../connect.ts'
import { t as help } from '../help-messages.ts'
import { t } from '../password-messages.ts'
import { readNewPassword, readPassword, type PasswordSource } from '../read-password.ts'
import { localTargetOf, remoteTargetOf, targetOf, type Target } from '../target.ts'
import { note, print } from '../terminal/output.ts'
import { askSecret, isInteractive } from '../terminal/prompts.ts'

interface SetupOptions extends PasswordSource {
  code?: string
  name?: string
}

export function register(program: Command): void {
  program
    .command('setup')
    .description(help('help.setup'))
    .option('--password-stdin', help('help.password-stdin'))
    .option('--code <code>', help('help.code'))
    .option('--name <name>', help('help.name'))
    .action((options: SetupOptions) => setUp(targetOf(program), options))

  program
    .command('reset-password')
    .description(help('help.reset-password'))
    .option('--password-stdin', help('help.password-stdin'))
    .action((source: PasswordSource) =>
      withTarget(localTargetOf(program), async (client) => {
        // Nobody should type a password twice only to learn that no server is running.
        await client.call('setup.status')
        const newPassword = await readNewPassword(source)
        // A daemon that is older than this command has no such method, and no second factor.
        const twoFactor = await client.call('auth.totp.status').catch(() => null)
        await client.call('auth.reset-password', { newPassword })
        note(t('password.replaced'))
        if (twoFactor?.enabled) note(t('password.two-factor-off'))
      }),
    )

  program
    .command('login')
    .description(help('help.login'))
    .option('--password-stdin', help('help.password-stdin'))
    .option('--code <code>', help('help.login-code'))
    .action(({ code, ...source }: PasswordSource & { code?: string }) =>
      // The token that is being replaced may be one that the server refuses.
      withTarget({ ...remoteTargetOf(program), token: undefined }, async (client) => {
        await client.call('setup.status')
        print(await signIn(client, await readPassword(source), code))
      }),
    )

  program
    .command('logout')
    .description(help('help.logout'))
    .action(async () => {
      await signOut(remoteTargetOf(program))
      note(t('password.signed-out'))
    })
}

async function setUp(target: Target, { code, name, ...source }: SetupOptions): Promise<void> {
  const stranger = { ...target, token: undefined }
  const { session } = await withTarget(stranger, async (client) => {
    const { status } = await client.call('setup.status')
    if (status === 'complete') throw new CroftError('InvalidRequest', t('password.already-set'))
    if ('host' in target && !code) throw new CroftError('InvalidRequest', t('password.needs-code'))
    const password = await readNewPassword(source)
    return client.call('setup.execute', { password, code, name }).catch((error: unknown) => {
      // A wrong code is not put right by signing in, which the kind of its error would suggest.
      const { kind, message } = CroftError.from(error)
      throw kind === 'Authorization' ? new CroftError('InvalidRequest', message) : error
    })
  })
  // The session is meant for a browser. Nobody here has asked for a token.
  if (session !== null) await signOut({ ...target, token: session })
  note(t('password.set-up'))
}

/** Returns the token. A terminal asks for a code once the server has said that it wants one. */
async function signIn(client: Client, password: string, code?: string): Promise<string> {
  try {
    return (await client.call('auth.login', { password, code })).session
  } catch (error) {
    const { info, message } = CroftError.from(error)
    const reason = info instanceof Object && 'reason' in info ? info.reason : null
    // These two would otherwise come with the advice to sign in.
    if (reason === 'wrong-code') throw new CroftError('InvalidRequest', message)
    if (reason !== 'code-required') throw error
    if (!isInteractive()) throw new CroftError('InvalidRequest', t('password.needs-login-code'))
    return signIn(client, password, await askSecret(t('password.ask-code')))
  }
}

async function signOut(target: Target): Promise<void> {
  await withTarget(target, (client) => client.call('auth.logout'))
}
