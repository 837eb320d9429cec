import type { Command } from 'commander'
import { realpath } from 'node:fs/promises'
import type { Client } from '../client/client.ts'
import { CroftError } from '../core/error.ts'
import { pathsFor, tunnelPathsFor, type Paths } from '../server/paths.ts'
import { invocation } from './invocation.ts'
import { t } from './messages.ts'
import { targetOf, type LocalTarget, type Target } from './target.ts'

/** Runs `work` against the server that the command line names. */
export function withServer<T>(program: Command, work: (client: Client) => Promise<T>): Promise<T> {
  return withTarget(targetOf(program), work)
}

export async function withTarget<T>(
  target: Target,
  work: (client: Client) => Promise<T>,
): Promise<T> {
  const { localClient, remoteClient } = await import('../client/node.ts')
  const client =
    'host' in target ? await remoteClient(target) : localClient(await controlSocketOf(target))
  try {
    return await work(client)
  } catch (error) {
    throw withAdvice(CroftError.from(error), target)
  } finally {
    client.close()
  }
}

/** A folder that cannot be resolved holds no server, as connecting to it will say. */
export async function localPaths(dataDir: string): Promise<Paths> {
  return pathsFor(await realpath(dataDir).catch(() => dataDir))
}

async function controlSocketOf({ dataDir, tunnel }: LocalTarget): Promise<string> {
  const paths = await localPaths(dataDir)
  return (tunnel ? tunnelPathsFor(paths.data) : paths).controlSocket
}

/** Why no server answered, or null for any other error. */
export function connectionFailure(error: unknown): string | null {
  const { kind, info } = CroftError.from(error)
  const hasReason = kind === 'Network' && info instanceof Object && 'reason' in info
  return hasReason ? String(info.reason) : null
}

function withAdvice(error: CroftError, target: Target): CroftError {
  if (target.tunnel && 'dataDir' in target && connectionFailure(error) === 'not-running') {
    const message = t('cli.no-tunnel', { place: target.dataDir })
    return new CroftError(error.kind, message, { cause: error, info: error.info })
  }
  if (error.kind !== 'Authorization' || !('host' in target)) return error
  const advice = t('cli.sign-in', { croft: invocation(target) })
  return new CroftError(error.kind, `${error.message}\n${advice}`, { cause: error })
}
