import type { Command } from 'commander'
import { existsSync } from 'node:fs'
import { asTunnel } from '../../client/tunnel.ts'
import { CroftError } from '../../core/error.ts'
import { WireguardDevice } from '../../core/wireguard/device.ts'
import { tunnelPathsFor } from '../../server/paths.ts'
import { parseEndpoint } from '../../tunnel/endpoint.ts'
import { DEFAULT_HTTPS_PORT } from '../../tunnel/ports.ts'
import { linkName } from '../../tunnel/router/link.ts'
import { connectionFailure, localPaths, withTarget } from '../connect.ts'
import { outliveConsole, watchSignals } from '../daemon/console.ts'
import { t as shared } from '../daemon/messages.ts'
import { becomeDaemon, daemonIsGone, recordProcess } from '../daemon/process.ts'
import { invocation } from '../invocation.ts'
import { poll } from '../poll.ts'
import { localTargetOf, targetOf, type LocalTarget, type Target } from '../target.ts'
import { note, print } from '../terminal/output.ts'
import { banner } from './banner.ts'
import { t } from './daemon-messages.ts'

const SHUTDOWN_SECONDS = 120

interface ServeOptions {
  endpoint?: string
  wgPort?: number
  listen?: string
  httpsPort?: number
}

/** Serves until told to stop, and then ends this process. */
export async function serve(command: Command, options: ServeOptions): Promise<void> {
  const target = localTargetOf(command)
  const endpoint = options.endpoint === undefined ? null : parseEndpoint(options.endpoint)
  if (process.platform !== 'linux')
    throw new CroftError('InvalidRequest', shared('serve.not-linux'))
  if (process.getuid?.() !== 0) throw new CroftError('Authorization', t('tunnel.needs-root'))
  becomeDaemon()

  outliveConsole()
  const signals = watchSignals()
  const { serveTunnel } = await import('../../tunnel/tunnel.ts')
  const tunnel = await serveTunnel({
    dataDir: target.dataDir,
    listen: options.listen ?? null,
    httpsPort: options.httpsPort ?? DEFAULT_HTTPS_PORT,
    wgPort: options.wgPort ?? null,
    endpoint,
    onNotice: note,
  })
  void signals.stop.then(() => tunnel.shutdown())
  // Without the record, `shutdown` merely waits for the lock instead.
  await recordProcess(tunnel.paths).catch(() => undefined)
  print(banner(tunnel, invocation(target)))
  await tunnel.stopped
  process.exit(0)
}

export async function shutdown(command: Command): Promise<void> {
  const target = targetOf(command)
  if ('host' in target) {
    await askToStop(target)
    await poll(async () => !(await answers(target)), SHUTDOWN_SECONDS)
  } else {
    await stopLocal(target)
  }
  note(t('tunnel.stopped'))
}

async function stopLocal(target: LocalTarget): Promise<void> {
  const paths = tunnelPathsFor((await localPaths(target.dataDir)).data)
  if (existsSync(paths.state) && (await daemonIsGone(paths))) {
    const { stopOrphans } = await import('../../tunnel/tunnel.ts')
    return stopOrphans(paths.data)
  }
  await askToStop(target)
  await poll(() => daemonIsGone(paths), SHUTDOWN_SECONDS)
  if (new WireguardDevice(linkName(paths.instance)).exists()) {
    throw new CroftError('Incoherent', shared('serve.shutdown-failed'))
  }
}

async function askToStop(target: Target): Promise<void> {
  await withTarget(target, (client) => asTunnel(client).call('tunnel.shutdown'))
}

async function answers(target: Target): Promise<boolean> {
  try {
    await withTarget(target, (client) => client.call('state'))
    return true
  } catch (error) {
    if (connectionFailure(error) === null) throw error
    return false
  }
}
