import type { Features } from '../features.ts'
import { createApp } from './app.ts'
import { Door, requestHandler, type Handlers } from './door.ts'
import { methodTable } from './invoke.ts'
import type { Method } from './method.ts'
import type { Entrance } from './peer.ts'
import { Sockets } from './sockets.ts'
import { Subscriptions } from './subscriptions.ts'

const SESSION_SWEEP_INTERVAL = 10 * 60 * 1000

export interface Api extends AsyncDisposable {
  close(): Promise<void>
}

/** Serves `methods` on the control socket and on the socket behind the edge. */
export async function serveApi(parts: {
  features: Features
  methods: readonly Method[]
  /** The socket behind the edge, if it is open already. It is taken over, and closed at the end. */
  edge?: Door
}): Promise<Api> {
  const subscriptions = new Subscriptions(parts.features)
  const features = { ...parts.features, subscriptions }
  const { auth, log, paths, streams } = features
  const table = methodTable(parts.methods)
  const sockets = new Sockets(features)
  const handlersFor = (entrance: Entrance): Handlers => ({
    request: requestHandler(createApp(entrance, table, features)),
    upgrade: (request, socket, head) => sockets.upgrade(entrance, request, socket, head),
    error: (err) => log.error({ err, entrance }, 'could not accept a connection'),
  })
  const doors: Door[] = []

  await using undo = new AsyncDisposableStack()
  undo.defer(async () => {
    subscriptions.close()
    streams.close()
    await Promise.all([sockets.close(), ...doors.map((door) => door.close())])
  })

  doors.push(await Door.forOwner(paths, handlersFor('control')))
  // Last, so that the page can still be told why if anything before it fails.
  if (parts.edge) parts.edge.handlers = handlersFor('edge')
  doors.push(parts.edge ?? (await Door.forEdge(paths, handlersFor('edge'))))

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
