import { rmdir } from 'node:fs/promises'
import { dirname } from 'node:path'
import { setTimeout as delay } from 'node:timers/promises'
import type { Logger } from 'pino'
import { CroftError } from '../core/error.ts'
import { followLocale } from '../core/i18n/locale.ts'
import { Sandboxes } from '../sandbox/sandboxes.ts'
import type { Door } from './api/door.ts'
import { serveApi } from './api/serve.ts'
import { Streams } from './api/streams.ts'
import { Auth } from './auth/auth.ts'
import { Backups } from './backup/backups.ts'
import { claimDataDirectory, requireState } from './data-directory.ts'
import { runEffect } from './effects/dispatch.ts'
import type { Features } from './features.ts'
import { Logs } from './logs/logs.ts'
import { openServerLog } from './logs/server-log.ts'
import { Marketplace } from './marketplace/marketplace.ts'
import { t } from './messages.ts'
import { methods } from './methods.ts'
import { Metrics } from './metrics/metrics.ts'
import { Sampler } from './metrics/sampler.ts'
import { adminPortsOf } from './network/admin.ts'
import { edgeIsRunning } from './network/edge/edge.ts'
import { closedAdminUrl } from './network/address-rows.ts'
import { Network } from './network/network.ts'
import { giveUpgradeNotice } from './network/upgrade-notice.ts'
import type { Paths } from './paths.ts'
import { Reserve } from './reserve.ts'
import { Services } from './services/services.ts'
import { openReception } from './startup/reception.ts'
import type { Startup } from './startup/startup.ts'
import { openState } from './state/open.ts'
import { diagnose } from './system/doctor/diagnose.ts'
import { Notifications } from './system/notifications.ts'
import { System } from './system/system.ts'

/** Long enough for a page that is open to ask why the start failed. */
const LINGER = 3000

export interface ServeOptions {
  dataDir: string
  /** Null for all of the machine's addresses. */
  listen: string | null
  httpPort: number | null
  httpsPort: number | null
}

/** `shutdown` stops services and the edge too. `reload` leaves them running for the next daemon. */
type Ending = 'shutdown' | 'reload'

export interface Server {
  urls: string[]
  /** Plain HTTP on loopback, where the web interface works before its certificate is trusted. */
  localUrl: string | null
  /** The public address that is off, if the owner may have no other way in. */
  closedUrl: string | null
  caFingerprint: string
  /** What first-run setup over the network must present; null once that is done. */
  setupCode: string | null
  /** What does not work on this host, each with its remedy. */
  problems: string[]
  stopped: Promise<Ending>
  shutdown(): void
  reload(): void
}

/** Starts a server, and tells `startup` how that goes. With `linger`, a page hears of a failure. */
export async function serve(
  { dataDir, ...addresses }: ServeOptions,
  { startup, linger }: { startup: Startup; linger: boolean },
): Promise<Server> {
  await using stack = new AsyncDisposableStack()
  const { paths, lock } = await claimDataDirectory(dataDir)
  stack.use(lock)
  const { door } = stack.use(await openReception(paths, startup))
  try {
    return await startFeatures(stack, { paths, addresses, startup, door })
  } catch (error) {
    startup.fail(error)
    if (linger && edgeIsRunning(paths)) await delay(LINGER)
    throw error
  }
}

interface Groundwork {
  paths: Paths
  addresses: Omit<ServeOptions, 'dataDir'>
  startup: Startup
  door: Door
}

/** Constructs the features and starts them. They stop in the opposite order, and `stack` after them. */
async function startFeatures(
  stack: AsyncDisposableStack,
  { paths, addresses, startup, door }: Groundwork,
): Promise<Server> {
  await requireState(paths)
  // First, since all that follows writes.
  const reserve = stack.use(await Reserve.open(paths))
  const log = openServerLog(paths)
  const store = await openState(paths, (err) => log.error({ err }, 'a watcher of the state failed'))
  stack.defer(() => store.close())
  followLocale(() => store.state.public.serverInfo.language)
  startup.adminPorts = store.state.private.network.adminPorts
  const notifications = Notifications.open({ paths, store, log })
  stack.defer(() => notifications.close())

  // Until a stop is asked for: a daemon that fails to start must not take running services along.
  let ending: Ending = store.state.private.network.connected.length > 0 ? 'reload' : 'shutdown'
  startup.enter('machine')
  const sandboxes = await openSandboxes(paths, log)
  const usable = sandboxes instanceof Sandboxes
  stack.defer(async () => {
    if (ending === 'reload') return
    if (usable) await sandboxes.close()
    // Never recursively: if a sandbox could not be removed, a volume may still be mounted below.
    for (const folder of [dirname(paths.apiSocket), paths.run]) {
      await rmdir(folder).catch(() => undefined)
    }
  })

  startup.enter('network')
  const network = await Network.start({
    ...{ store, paths, log, ...addresses },
    sandboxes: usable,
    onProblem: (message, packageId) =>
      notifications.notify({
        packageId,
        level: 'warning',
        title: t('server.network-problem'),
        message,
      }),
  })
  stack.defer(() => (ending === 'reload' ? network.detach() : network.stop()))
  await giveUpgradeNotice(store, notifications, log)
  startup.adminPorts = adminPortsOf(store.state)
  startup.rootPem = network.rootCaPem
  const system = new System({ store })
  await system.start({ rootCaPem: network.rootCaPem })

  startup.enter('takeover')
  const requested = Promise.withResolvers<Ending>()
  const lifecycle = {
    shutdown: () => requested.resolve('shutdown'),
    reload: () => requested.resolve('reload'),
  }
  const streams = new Streams()
  const auth = new Auth({ store, streams, log })
  const logs = new Logs(paths)
  const parts = { paths, log, store, network, logs, notifications }
  const services = new Services({
    ...parts,
    reserve,
    sandboxes,
    onEffect: (caller, request) => runEffect(features, caller, request),
  })
  const backups = new Backups({ ...parts, services, reserve })
  const marketplace = await Marketplace.open({ paths, log, store, services })
  stack.defer(() => marketplace.close())
  const metrics = stack.use(new Metrics(new Sampler({ paths, store, services }), log))
  const features: Features = {
    ...parts,
    services,
    backups,
    marketplace,
    metrics,
    auth,
    system,
    streams,
    startup,
    lifecycle,
  }
  const stopServices = (): Promise<void> =>
    ending === 'reload' ? services.detach() : services.shutdown()

  try {
    await services.takeOver()
    startup.enter('recovery')
    await services.open()
    await backups.open()
    const api = await serveApi({ features, methods, edge: door })
    stack.defer(() => api.close())
  } finally {
    // Services stop before the API does, so that clients can watch them go.
    stack.defer(stopServices)
    stack.defer(() => backups.close())
  }

  startup.finish()
  const running = stack.move()
  const stopped = requested.promise.then(async (request) => {
    ending = request
    log.info({ ending }, 'stopping')
    await system.announce(ending === 'reload' ? 'restarting' : 'shuttingDown')
    await running.disposeAsync()
    return ending
  })
  log.info('serving')
  return {
    urls: network.adminUrls(),
    localUrl: network.plainLoopbackUrl(),
    closedUrl: closedAdminUrl(store.state),
    caFingerprint: store.state.public.serverInfo.caFingerprint,
    setupCode: auth.setupCode,
    problems: [...(usable ? [] : [sandboxes.message]), ...network.problems],
    stopped,
    ...lifecycle,
  }
}

/** Where sandboxes cannot run the server still starts, and gives this error for any that is wanted. */
async function openSandboxes(paths: Paths, log: Logger): Promise<Sandboxes | CroftError> {
  const findings = await diagnose({ dataDir: paths.data })
  const reasons = findings
    .filter(({ blocks }) => blocks === 'sandboxes')
    .map(({ message, remedy }) => `\n  ${message} ${remedy ?? ''}`)
    .join('')
  if (reasons) return new CroftError('Lxc', t('server.no-sandboxes', { reasons }))
  return Sandboxes.open({
    instance: paths.instance,
    runDir: paths.run,
    layersDir: paths.layers,
    log,
  })
}
