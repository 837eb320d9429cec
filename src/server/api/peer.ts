import type { IncomingHttpHeaders } from 'node:http'
import { isIP } from 'node:net'
import { CroftError } from '../../core/error.ts'
import type { Sessions } from '../auth/sessions.ts'
import { OWNER, STRANGER, type Caller } from './call.ts'
import { excerpt } from './failure.ts'
import { t } from './messages.ts'

/** The socket that a request came in by. Nothing in a request can change it. */
export type Entrance = 'control' | 'edge'

/** The other end of a request. */
export interface Peer {
  address: string | null
  userAgent: string | null
  /** Asked anew for each call, because a session can end in the middle of a request. */
  identify(): Caller
}

const LOOPBACK = /^(127(\.\d+){3}|::1|\[::1\]|localhost)$/

/**
 * Cookies are never read: browsers send them to every port of a host, and services live on those
 * ports. A bearer token is sent only by code that has it.
 */
export function peerOf(
  entrance: Entrance,
  headers: IncomingHttpHeaders,
  sessions: Pick<Sessions, 'identify'>,
): Peer {
  const userAgent = headers['user-agent'] ?? null
  if (entrance === 'control') return { address: null, userAgent, identify: () => OWNER }
  const token = /^bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1]
  return {
    address: forwardedAddress(headers),
    userAgent,
    identify: () => (token === undefined ? null : sessions.identify(token)) ?? STRANGER,
  }
}

/** Refuses pages of other origins, and plain HTTP that has crossed a network. */
export function admit(entrance: Entrance, headers: IncomingHttpHeaders): void {
  admitOrigin(entrance, headers)
  if (entrance === 'control' || isSecure(headers)) return
  // The name counts too: any web site can point its own at 127.0.0.1, and no certificate tells.
  if (
    !LOOPBACK.test(forwardedAddress(headers)) ||
    !LOOPBACK.test(selfOf(headers)?.hostname ?? '')
  ) {
    throw new CroftError('Authorization', t('api.needs-https'))
  }
}

/** Refuses pages of other origins. */
export function admitOrigin(entrance: Entrance, headers: IncomingHttpHeaders): void {
  const { origin } = headers
  if (origin !== undefined && (entrance === 'control' || origin !== selfOf(headers)?.origin)) {
    throw new CroftError('Authorization', t('api.foreign-origin', { origin: excerpt(origin) }))
  }
}

/** Whether a browser takes the address that it asked for as a secure one. */
export function isTrustworthy(headers: IncomingHttpHeaders): boolean {
  return isSecure(headers) || LOOPBACK.test(selfOf(headers)?.hostname ?? '')
}

function isSecure(headers: IncomingHttpHeaders): boolean {
  return headers['x-forwarded-proto'] === 'https'
}

/** The address under which the client knows the server. */
function selfOf(headers: IncomingHttpHeaders): URL | null {
  return URL.parse(`${isSecure(headers) ? 'https' : 'http'}://${headers.host ?? ''}`)
}

/** The edge drops the client's own header. Should it ever append instead, its entry is the last. */
function forwardedAddress(headers: IncomingHttpHeaders): string {
  const last = String(headers['x-forwarded-for']).split(',').at(-1)?.trim() ?? ''
  return isIP(last) ? last.replace(/^::ffff:(?=\d+\.)/i, '') : 'unknown'
}
