import { X509Certificate } from 'node:crypto'
import { join } from 'node:path'
import { followLocale } from '../core/i18n/locale.ts'
import { croftVersion } from '../core/installation.ts'
import { ensurePrograms } from '../core/programs/programs.ts'
import { WireguardDevice } from '../core/wireguard/device.ts'
import { serveMethods } from '../server/api/serve.ts'
import { Streams } from '../server/api/streams.ts'
import { Auth } from '../server/auth/auth.ts'
import { openServerLog } from '../server/logs/server-log.ts'
import { CertificateAuthority } from '../server/network/ca/authority.ts'
import { parseListen } from '../server/network/listen.ts'
import type { TunnelPaths } from '../server/paths.ts'
import { claimDataDirectory } from './data-directory.ts'
import type { TunnelFeatures } from './features.ts'
import { HttpsDoor } from './https-door.ts'
import { t } from './messages.ts'
import { methods } from './methods.ts'
import { certifiedNames, pagesUrl } from './names.ts'
import { openState } from './open-state.ts'
import { assertPortsAreFree } from './own-ports.ts'
import { linkName } from './router/link.ts'
import type { Machine } from './router/machine.ts'
import { Router } from './router/router.ts'
import { Wiring } from './router/wiring.ts'
import type { TunnelPublicState, TunnelState } from './state.ts'
import { addSubnet } from './subnets/subnets.ts'

export interface TunnelOptions {
  dataDir: string
  /** For the pages. Null for all of the machine's addresses. */
  listen: string | null
  httpsPort: number
  /** These two are in the devices' configs, and so are remembered. Null keeps what is stored. */
  wgPort: number | null
  endpoint: string | null
  /** Hears what is about to be installed. */
  onNotice: (text: string) => void
}

export interface Tunnel {
  paths: TunnelPaths
  url: string
  /** What first-run setup over the network must present; null once that is done. */
  setupCode: string | null
  /** As it was at the start. */
  state: TunnelPublicState
  stopped: Promise<void>
  shutdown(): void
}

/** Constructs the tunnel's parts and starts them. They stop in the opposite order. */
export async function serveTunnel(options: TunnelOptions): Promise<Tunnel> {
  const { httpsPort, onNotice } = options
  const listen = parseListen(options.listen)
  await using stack = new AsyncDisposableStack()
  const { paths, log, store } = await openDirectory(stack, options.dataDir)
  await ensurePrograms(['conntrack', 'ip', 'nft', 'wg'], { onNotice })

  const inherited = await new WireguardDevice(linkName(paths.instance)).status()
  const wgPort = options.wgPort ?? store.state.public.wg.port
  await assertPortsAreFree({
    listen,
    httpsPort,
    wgPort: inherited?.listenPort === wgPort ? null : wgPort,
  })

  const authority = await CertificateAuthority.open({ directory: join(paths.data, 'ca') })
  const caFingerprint = new X509Certificate(authority.rootPem).fingerprint256
  const door = new HttpsDoor(authority)
  const router = new Router({
    ...{ store, log, httpsPort, instance: paths.instance },
    onPass: (machine) => door.certify(certifiedNames(store.state, machine, listen)),
  })
  const machine = await router.survey()
  await store.update((state) => prepare(state, { ...options, wgPort, caFingerprint, machine }))

  // A daemon that fails to start must not end the traffic that an earlier one has left running.
  let keepsTraffic = inherited !== null
  stack.defer(() => (keepsTraffic ? router.detach() : router.stop()))
  await router.start()

  const requested = Promise.withResolvers<undefined>()
  const shutdown = (): void => requested.resolve(undefined)
  const streams = new Streams()
  const auth = new Auth({ store, streams, log, croft: 'croft tunnel' })
  const api = await serveMethods<TunnelFeatures>({
    features: { log, store, streams, auth, router, shutdown },
    methods,
    controlSocket: paths.controlSocket,
    site: {
      pages: 'tunnel',
      rootCaPem: () => authority.rootPem,
      facts: () => ({ caFingerprint, httpsPort }),
    },
    openToNetwork: (handlers) => door.open(listen, httpsPort, handlers),
  })
  stack.use(api)

  keepsTraffic = false
  const running = stack.move()
  log.info('serving')
  return {
    paths,
    url: pagesUrl(store.state, listen, httpsPort),
    setupCode: auth.setupCode,
    state: store.state.public,
    stopped: requested.promise.then(() => running.disposeAsync()),
    shutdown,
  }
}

/** Ends the traffic that a daemon that was killed has left running. */
export async function stopOrphans(dataDir: string): Promise<void> {
  await using stack = new AsyncDisposableStack()
  const { paths, ...parts } = await openDirectory(stack, dataDir)
  await new Wiring({ ...parts, instance: paths.instance }).remove()
}

async function openDirectory(stack: AsyncDisposableStack, dataDir: string) {
  const { paths, lock } = await claimDataDirectory(dataDir)
  stack.use(lock)
  const log = openServerLog(paths)
  const store = stack.use(
    await openState(paths.state, (err) => log.error({ err }, 'a watcher of the state failed')),
  )
  followLocale(() => store.state.public.serverInfo.language)
  return { paths, log, store }
}

interface Start {
  wgPort: number
  endpoint: string | null
  caFingerprint: string
  machine: Machine
}

function prepare(state: TunnelState, { wgPort, endpoint, caFingerprint, machine }: Start): void {
  const { serverInfo, wg } = state.public
  const isFirstStart = serverInfo.caFingerprint === ''
  Object.assign(serverInfo, { version: croftVersion(), caFingerprint })
  Object.assign(wg, { port: wgPort, chosenEndpoint: endpoint ?? wg.chosenEndpoint })
  if (isFirstStart) addSubnet(state, { name: t('tunnel.first-subnet') }, machine.networks)
}
