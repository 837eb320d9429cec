import type { Command } from 'commander'
import { existsSync } from 'node:fs'
import type { Client } from '../../client/client.ts'
import { CroftError } from '../../core/error.ts'
import type { Paths } from '../../server/paths.ts'
import { connectionFailure, localPaths, withTarget } from '../connect.ts'
import { daemonIsGone, failedDaemon } from '../daemon/process.ts'
import { t as help } from '../help-messages.ts'
import { invocation } from '../invocation.ts'
import { t } from '../daemon/messages.ts'
import { poll } from '../poll.ts'
import { targetOf, type Target } from '../target.ts'
import { note } from '../terminal/output.ts'
import { withStatus } from '../terminal/status-line.ts'

/** Services stop one after another, and a database may take minutes. */
const SHUTDOWN_SECONDS = 30 * 60
const RELOAD_SECONDS = 10 * 60

export function register(program: Command): void {
  program
    .command('shutdown')
    .description(help('help.shutdown'))
    .action(async () => {
      const target = targetOf(program)
      await withStatus(t('serve.stopping'), () =>
        withTarget(target, async (client) =>
          'host' in target
            ? stopRemote(client)
            : stopLocal(client, await localPaths(target.dataDir)),
        ),
      )
      note(t('serve.stopped'))
    })

  program
    .command('reload')
    .description(help('help.reload'))
    .action(async () => {
      const target = targetOf(program)
      await withStatus(t('serve.reloading'), () =>
        withTarget(target, (client) => reload(client, target)),
      )
      note(t('serve.reloaded'))
    })
}

async function stopLocal(client: Client, paths: Paths): Promise<void> {
  const hadFailed = await stopFailedDaemon(paths)
  if (await isOrphaned(client, paths)) {
    const { stopOrphans } = await import('../daemon/run.ts')
    await stopOrphans(paths.data)
  } else if (!hadFailed) {
    await client.call('server.shutdown')
    await poll(() => daemonIsGone(paths), SHUTDOWN_SECONDS)
  }
  if (existsSync(paths.run)) throw new CroftError('Incoherent', t('serve.shutdown-failed'))
}

/** Ends a process that only shows why it could not start, and tells whether there was one. */
async function stopFailedDaemon(paths: Paths): Promise<boolean> {
  const pid = await failedDaemon(paths)
  if (pid === null) return false
  process.kill(pid, 'SIGTERM')
  await poll(
    async () => (await failedDaemon(paths)) === null && daemonIsGone(paths),
    RELOAD_SECONDS,
  )
  return true
}

/** Services and the edge outlive a daemon that was killed. One that is starting is waited for. */
async function isOrphaned(client: Client, paths: Paths): Promise<boolean> {
  if (!existsSync(paths.run)) return false
  let gone = false
  await poll(async () => {
    if ((await statusOf(client)) !== null) return true
    gone = (await stopFailedDaemon(paths)) || (await daemonIsGone(paths))
    return gone
  }, RELOAD_SECONDS)
  return gone
}

async function stopRemote(client: Client): Promise<void> {
  await client.call('server.shutdown')
  await poll(async () => (await statusOf(client)) === null, SHUTDOWN_SECONDS)
}

async function reload(client: Client, target: Target): Promise<void> {
  const paths = 'host' in target ? null : await localPaths(target.dataDir)
  // The old daemon has marked itself as restarting by the time it answers.
  await client.call('server.reload')
  await poll(async () => {
    const status = await statusOf(client)
    if (
      status === null &&
      paths &&
      ((await failedDaemon(paths)) !== null || (await daemonIsGone(paths)))
    ) {
      throw new CroftError('Incoherent', t('serve.reload-failed', { croft: invocation(target) }))
    }
    return status?.restarting === false
  }, RELOAD_SECONDS)
}

/** Null while no daemon answers. */
async function statusOf(client: Client): Promise<{ restarting: boolean } | null> {
  try {
    const { value } = await client.call('db.dump', { pointer: '/public/serverInfo/statusInfo' })
    return value as { restarting: boolean }
  } catch (error) {
    if (connectionFailure(error) !== null || CroftError.from(error).kind === 'Cancelled')
      return null
    throw error
  }
}
