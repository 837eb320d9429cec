import { Hono, type MiddlewareHandler } from 'hono'
import type { ContentfulStatusCode } from 'hono/utils/http-status'
import type { ErrorKind } from '../../core/error-codes.ts'
import { CroftError } from '../../core/error.ts'
import type { Site } from '../web/facts.ts'
import { HEADERS } from '../web/policy.ts'
import { webRoutes } from '../web/routes.ts'
import { TooLarge } from './body.ts'
import type { Served } from './common.ts'
import { reported } from './failure.ts'
import type { MethodTable } from './invoke.ts'
import { refusal } from './json-rpc.ts'
import { t } from './messages.ts'
import { admit, type Entrance } from './peer.ts'
import { rpcRoute, uploadRoute, type Env } from './routes.ts'

const STATUS: Partial<Record<ErrorKind, ContentfulStatusCode>> = {
  Unknown: 500,
  Filesystem: 500,
  Database: 500,
  Authorization: 403,
  NotFound: 404,
  RateLimited: 429,
}

/** The HTTP routes of one entrance. WebSockets are `Sockets`' job. */
export function createApp<Parts extends Served>(
  entrance: Entrance,
  table: MethodTable<Parts>,
  features: Parts,
  site: Site,
): Hono<Env> {
  const { log } = features
  const app = new Hono<Env>()
  const admitted: MiddlewareHandler<Env> = (c, next) => {
    admit(entrance, c.env.incoming.headers)
    return next()
  }

  app.use((c, next) => {
    for (const [name, value] of Object.entries(HEADERS)) c.header(name, value)
    return next()
  })
  app.get('/ca.crt', (c) =>
    c.body(site.rootCaPem(), 200, { 'content-type': 'application/x-x509-ca-cert' }),
  )
  app.post('/rpc/v1', admitted, rpcRoute(entrance, table, features))
  app.post('/rest/rpc/:guid', admitted, uploadRoute(features))
  app.on('ALL', ['/rpc/v1', '/rest/rpc/:guid'], admitted, (c) =>
    c.json(refusal(noSuchRoute()), 405, { allow: 'POST' }),
  )
  app.route('/', webRoutes(site.facts, { pages: site.pages }))

  app.notFound((c) => c.json(refusal(noSuchRoute()), 404))
  app.onError((thrown, c) => {
    // Not the path itself, which may hold a guid.
    const error = reported(thrown, log, 'an HTTP request')
    return c.json(refusal(error), error instanceof TooLarge ? 413 : (STATUS[error.kind] ?? 400))
  })
  return app
}

function noSuchRoute(): CroftError {
  return new CroftError('NotFound', t('api.no-such-route'))
}
