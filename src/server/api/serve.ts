import type { Features } from '../features.ts'
import { trustFacts, type Site } from '../web/facts.ts'
import { createApp } from './app.ts'
import type { CommonFeatures, Served } from './common.ts'
import { Door, requestHandler, type Handlers } from './door.ts'
import { methodTable } from './invoke.ts'
import type { Method, MethodOn } from './method.ts'
import type { Entrance } from './peer.ts'
import { Sockets } from './sockets.ts'
import { Subscriptions } from './subscriptions.ts'

const SESSION_SWEEP_INTERVAL = 10 * 60 * 1000

export interface Api extends AsyncDisposable {
  close(): Promise<void>
}

/** Serves `methods` on the server's control socket and on the socket behind its edge. */
export function serveApi({
  features,
  methods,
  edge,
}: {
  features: Features
  methods: readonly Method[]
  /** The socket behind the edge, if it is open already. It is taken over, and closed at the end. */
  edge?: Door
}): Promise<Api> {
  const { network, paths, store } = features
  return serveMethods({
    features,
    methods,
    controlSocket: paths.controlSocket,
    site: {
      pages: 'server',
      rootCaPem: () => network.rootCaPem,
      facts: () => trustFacts(store.state),
    },
    openToNetwork: async (handlers) => {
      if (!edge) return Door.forEdge(paths, handlers)
      edge.handlers = handlers
      return edge
    },
  })
}

/** Serves a daemon's methods and pages to its owner and to the network. */
export async function serveMethods<Parts extends CommonFeatures>(parts: {
  features: Parts
  methods: readonly MethodOn<Served<Parts>>[]
  controlSocket: string
  site: Site
  /** Its requests must say truly where they came from, in the headers that the edge sets. */
  openToNetwork(handlers: Handlers): Promise<Pick<Door, 'close'>>
}): Promise<Api> {
  const subscriptions = new Subscriptions(parts.features)
  const features = { ...parts.features, subscriptions }
  const { auth, log, streams } = features
  const table = methodTable(parts.methods)
  const sockets = new Sockets(features)
  const handlersFor = (entrance: Entrance): Handlers => ({
    request: requestHandler(createApp(entrance, table, features, parts.site)),
    upgrade: (request, socket, head) => sockets.upgrade(entrance, request, socket, head),
    error: (err) => log.error({ err, entrance }, 'could not accept a connection'),
  })
  const doors: Pick<Door, 'close'>[] = []

  await using undo = new AsyncDisposableStack()
  undo.defer(async () => {
    subscriptions.close()
    streams.close()
    await Promise.all([sockets.close(), ...doors.map((door) => door.close())])
  })

  doors.push(await Door.forOwner(parts, handlersFor('control')))
  // Last, so that the page can still be told why if anything before it fails.
  doors.push(await parts.openToNetwork(handlersFor('edge')))

  const sweep = setInterval(() => {
    auth.sessions
      .removeExpired()
      .catch((err: unknown) => log.warn({ err }, 'could not remove expired sessions'))
  }, SESSION_SWEEP_INTERVAL).unref()
  undo.defer(() => clearInterval(sweep))

  const running = undo.move()
  const close = (): Promise<void> => running.disposeAsync()
  return { close, [Symbol.asyncDispose]: close }
}
