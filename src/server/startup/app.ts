import { Hono, type Handler } from 'hono'
import { X509Certificate } from 'node:crypto'
import { CroftError } from '../../core/error.ts'
import { RequestReader, TooLarge } from '../api/body.ts'
import { STRANGER } from '../api/call.ts'
import { invoke, methodTable } from '../api/invoke.ts'
import { answer, refusal } from '../api/json-rpc.ts'
import type { ApiFeatures } from '../api/method.ts'
import { admitOrigin } from '../api/peer.ts'
import type { Env } from '../api/routes.ts'
import { HEADERS } from '../web/policy.ts'
import type { TrustFacts } from '../web/facts.ts'
import { webRoutes } from '../web/routes.ts'
import { t } from './messages.ts'
import { startupMethods } from './methods.ts'
import type { Startup } from './startup.ts'

export const STARTUP_TABLE = methodTable(startupMethods)

/** What is served until the server runs: the page, and the methods that tell of the start. */
export function startupApp(startup: Startup): Hono<Env> {
  const app = new Hono<Env>()
  app.use((c, next) => {
    for (const [name, value] of Object.entries(HEADERS)) c.header(name, value)
    return next()
  })
  app.get('/ca.crt', (c) =>
    startup.rootPem === null
      ? c.notFound()
      : c.body(startup.rootPem, 200, { 'content-type': 'application/x-x509-ca-cert' }),
  )
  app.post('/rpc/v1', rpcRoute(startup))
  app.route(
    '/',
    webRoutes(() => trustFacts(startup)),
  )

  app.notFound((c) => c.json(refusal(unavailable(startup)), 503))
  app.onError((thrown, c) => {
    const error = CroftError.from(thrown)
    const status = error instanceof TooLarge ? 413 : error.kind === 'Authorization' ? 403 : 400
    return c.json(refusal(error), status)
  })
  return app
}

/** Clients take it as they take the edge's own 503: for a server that is not there yet. */
export function unavailable({ state }: Startup): CroftError {
  const message = t(state === 'error' ? 'startup.failed' : 'startup.not-yet')
  return new CroftError('Network', message, { info: { reason: 'unreachable', status: 503, state } })
}

function rpcRoute(startup: Startup): Handler<Env> {
  const reader = new RequestReader()
  const features = { startup } as ApiFeatures
  return async (c) => {
    const { incoming } = c.env
    // Plain HTTP will do: these methods take no secret, and without a CA there is nothing else.
    admitOrigin('edge', incoming.headers)
    const call = { caller: STRANGER, address: null, userAgent: null, signal: c.req.raw.signal }
    const unserved: string[] = []
    const reply = await answer(await reader.read(incoming, { stranger: true }), (name, params) => {
      if (STARTUP_TABLE.has(name)) {
        return invoke({ table: STARTUP_TABLE, features }, name, params, call)
      }
      unserved.push(name)
      throw unavailable(startup)
    })
    if (unserved.length > 0) return c.json(reply ?? refusal(unavailable(startup)), 503)
    return reply === null ? c.body(null, 204) : c.json(reply)
  }
}

function trustFacts({ rootPem, adminPorts }: Startup): TrustFacts {
  return {
    caFingerprint: rootPem && new X509Certificate(rootPem).fingerprint256,
    httpsPort: adminPorts?.https ?? null,
  }
}
