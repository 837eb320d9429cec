import type { HttpBindings } from '@hono/node-server'
import type { Handler } from 'hono'
import type { ServerResponse } from 'node:http'
import { CroftError } from '../../core/error.ts'
import { declaredSize, RequestReader, uploadOf } from './body.ts'
import type { Served } from './common.ts'
import { reported } from './failure.ts'
import { invoke, type MethodTable } from './invoke.ts'
import { answer } from './json-rpc.ts'
import { t } from './messages.ts'
import { peerOf, type Entrance } from './peer.ts'

export interface Env {
  Bindings: HttpBindings
}

const SEQUENCE_HEADER = 'x-patch-sequence'

export function rpcRoute<Parts extends Served>(
  entrance: Entrance,
  table: MethodTable<Parts>,
  features: Parts,
): Handler<Env> {
  const { auth, log, subscriptions } = features
  const reader = new RequestReader()
  return async (c) => {
    const { incoming, outgoing } = c.env
    const peer = peerOf(entrance, incoming.headers, auth.sessions)
    const isStranger = (): boolean => peer.identify().scope === 'public'
    const { address, userAgent } = peer
    const signal = abandonment(outgoing)

    const body = await reader.read(incoming, { stranger: isStranger() })
    const reply = await answer(body, async (name, params) => {
      const call = { caller: peer.identify(), address, userAgent, signal }
      try {
        return await invoke({ table, features }, name, params, call)
      } catch (error) {
        throw reported(error, log, name)
      }
    })
    if (!isStranger()) c.header(SEQUENCE_HEADER, String(await subscriptions.checkpoint()))
    return reply === null ? c.body(null, 204) : c.json(reply)
  }
}

/** The guid is the credential: only a call that was allowed can have produced it. */
export function uploadRoute({ auth, streams, subscriptions }: Served): Handler<Env> {
  return async (c) => {
    const { incoming, outgoing } = c.env
    using claim = streams.claim('upload', c.req.param('guid') ?? '', auth.sessions)
    const signal = AbortSignal.any([claim.revoked, abandonment(outgoing)])
    const result = await claim.handler(uploadOf(incoming, signal), declaredSize(incoming), signal)
    c.header(SEQUENCE_HEADER, String(await subscriptions.checkpoint()))
    return c.json(result ?? null)
  }
}

/** Aborts if the connection ends before the answer has been given. */
function abandonment(response: ServerResponse): AbortSignal {
  const controller = new AbortController()
  response.once('close', () => {
    if (!response.writableEnded) controller.abort(new CroftError('Cancelled', t('api.cut-off')))
  })
  return controller.signal
}
