import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { createServer, type Server } from 'node:http'
import { createServer as createSecureServer } from 'node:https'
import { isIPv6, type Socket } from 'node:net'
import { join } from 'node:path'
import { isPrivateAddress } from '../../core/ip/private.ts'
import { drain, requestHandler, type Handlers } from '../api/door.ts'
import { refreshAddresses } from '../network/addresses.ts'
import { bindAdmin } from '../network/admin.ts'
import { CertificateAuthority, type Leaf } from '../network/ca/authority.ts'
import { listenersOf } from '../network/edge-plan.ts'
import type { Listener } from '../network/edge/plan.ts'
import { hostPorts, lowestPort } from '../network/host/sockets.ts'
import { surveyHost } from '../network/host/survey.ts'
import { checkListen, parseListen, type ListenOptions } from '../network/listen.ts'
import type { AdminPorts } from '../network/state.ts'
import type { Paths } from '../paths.ts'
import { initialState } from '../state/open.ts'
import { startupApp } from './app.ts'
import type { Startup } from './startup.ts'

const MAX_CONNECTIONS = 256

export interface StandIn extends AsyncDisposable {
  /** HTTPS first. None where the edge serves the page. */
  urls: string[]
}

/** Shows a failure on the admin ports, in place of the edge. Throws if one cannot be had. */
export async function standInForEdge(
  paths: Paths,
  options: ListenOptions,
  startup: Startup,
): Promise<StandIn> {
  const listeners = await adminListeners(options, startup.adminPorts)
  const secure = listeners.find(({ tls }) => tls)
  const plain = listeners.find(({ tls }) => !tls)
  const leaf =
    secure?.tls &&
    (await certify(
      paths,
      listeners.flatMap(({ tls }) => tls?.names ?? []),
    ))
  startup.rootPem = leaf?.chain[2] ?? null
  startup.adminPorts = leaf && plain ? { http: plain.port, https: secure.port } : null

  const answer = requestHandler(startupApp(startup))
  const urls: string[] = []
  await using servers = new AsyncDisposableStack()
  for (const listener of listeners.filter(({ tls }) => !tls || leaf)) {
    const { addresses, port, tls } = listener
    for (const address of addresses) {
      const server = serverFor(answer, tls && leaf)
      if (!listener.public) server.on('connection', turnAwayOutsider)
      await once(server.listen(port, address), 'listening')
      server.on('error', () => undefined)
      servers.defer(() => drain(server))
      const host = isIPv6(address) ? `[${address}]` : address
      urls.push(new URL(`${tls ? 'https' : 'http'}://${host}:${port}`).href)
    }
  }
  const listening = servers.move()
  return { urls, [Symbol.asyncDispose]: () => listening.disposeAsync() }
}

/** What the edge would serve for a new server, so the same rules choose addresses and ports. */
async function adminListeners(
  options: ListenOptions,
  earlier: AdminPorts | null,
): Promise<Listener[]> {
  const listen = parseListen(options.listen)
  const survey = await surveyHost(listen)
  checkListen(listen, survey)
  const state = initialState()
  state.public.serverInfo.network.gateways = survey.gateways
  state.private.network.listen = listen
  state.private.network.adminPorts = earlier
  const taken = new Set(await hostPorts())
  bindAdmin(state, { ...options, hostPorts: taken, lowestPort: await lowestPort() })
  refreshAddresses(state)
  return listenersOf(state)
}

/** Null without an authority that can be read. None is made: the owner may be restoring it. */
async function certify(paths: Paths, names: string[]): Promise<Leaf | null> {
  const directory = join(paths.data, 'ca')
  if (!existsSync(join(directory, 'authority.json'))) return null
  try {
    return await (await CertificateAuthority.open({ directory })).leaf(names)
  } catch {
    return null
  }
}

/** A router may still forward the port for a domain. */
function turnAwayOutsider(socket: Socket): void {
  if (!isPrivateAddress(socket.remoteAddress ?? '')) socket.destroy()
}

function serverFor(answer: Handlers['request'], leaf: Leaf | null | undefined): Server {
  const server = leaf
    ? createSecureServer({ cert: leaf.chain.join(''), key: leaf.key })
    : createServer()
  server.maxConnections = MAX_CONNECTIONS
  return server.on('request', (request, response) => {
    // As the edge does. The check of a call's origin goes by it.
    request.headers['x-forwarded-proto'] = leaf ? 'https' : 'http'
    answer(request, response)
  })
}
