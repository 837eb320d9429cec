import { hash, randomBytes } from 'node:crypto'
import type { Logger } from 'pino'
import { own } from '../../core/own.ts'
import type { Call, Caller } from '../api/call.ts'
import type { CommonStore } from '../api/common.ts'
import type { AuthState, StoredSession } from './state.ts'

const DAY = 24 * 60 * 60 * 1000
const IDLE_LIFETIME = 30 * DAY
const MAX_LIFETIME = 365 * DAY
/** `lastActive` is this coarse, so that reading does not keep the disk writing. */
const ACTIVITY_RESOLUTION = 5 * 60 * 1000
export const MAX_SESSIONS = 64
const MAX_KNOWN_ADDRESSES = 16
const MAX_USER_AGENT = 256

type Session = Omit<StoredSession, 'tokenHash'>

/** Adds a session to a draft of the state and returns its token. The least recently used give way. */
export function addSession(auth: AuthState, { address, userAgent }: Call): string {
  const surplus = Object.entries(auth.sessions)
    .toSorted(([, a], [, b]) => Date.parse(a.lastActive) - Date.parse(b.lastActive))
    .slice(0, 1 - MAX_SESSIONS)
  for (const [id] of surplus) delete auth.sessions[id]
  const token = randomBytes(32).toString('base64url')
  const now = new Date().toISOString()
  auth.sessions[randomBytes(8).toString('hex')] = {
    tokenHash: hash('sha256', token),
    loggedIn: now,
    lastActive: now,
    userAgent: userAgent?.replace(/\p{Cc}/gu, '').slice(0, MAX_USER_AGENT) ?? null,
  }
  if (address !== null) {
    const others = auth.knownAddresses.filter((known) => known !== address)
    auth.knownAddresses = [...others, address].slice(-MAX_KNOWN_ADDRESSES)
  }
  return token
}

/** Leaves only the caller signed in, and only their address in good standing. */
export function endOtherSessions(auth: AuthState, { address, caller }: Call): void {
  auth.knownAddresses = address === null ? [] : [address]
  for (const id of Object.keys(auth.sessions)) {
    if (id !== caller.sessionId) delete auth.sessions[id]
  }
}

/** The sign-ins that are in force. */
export class Sessions {
  readonly #store: CommonStore
  readonly #log: Logger

  constructor(store: CommonStore, log: Logger) {
    this.#store = store
    this.#log = log
  }

  identify(token: string): Caller | null {
    // Hashes are compared, so the time that it takes says nothing about a token.
    const tokenHash = hash('sha256', token)
    const found = this.#live().find(([, session]) => session.tokenHash === tokenHash)
    if (!found) return null
    const [id, { lastActive }] = found
    if (Date.now() - Date.parse(lastActive) >= ACTIVITY_RESOLUTION) this.#touch(id)
    return { scope: 'admin', sessionId: id }
  }

  has(id: string): boolean {
    return this.#live().some(([live]) => live === id)
  }

  list(): Record<string, Session> {
    return Object.fromEntries(
      this.#live().map(([id, { loggedIn, lastActive, userAgent }]) => [
        id,
        { loggedIn, lastActive, userAgent },
      ]),
    )
  }

  revoke(ids: readonly string[]): Promise<void> {
    return this.#store.update(({ private: { auth } }) => {
      for (const id of ids) if (Object.hasOwn(auth.sessions, id)) delete auth.sessions[id]
    })
  }

  /** An expired token is refused anyway; this also closes the streams that it opened. */
  async removeExpired(): Promise<void> {
    const expired = this.#all().filter(([, session]) => isExpired(session))
    if (expired.length > 0) await this.revoke(expired.map(([id]) => id))
  }

  #all(): [string, StoredSession][] {
    return Object.entries(this.#store.state.private.auth.sessions)
  }

  #live(): [string, StoredSession][] {
    return this.#all().filter(([, session]) => !isExpired(session))
  }

  /** Not awaited: the owner must be able to look at a server whose disk is full. */
  #touch(id: string): void {
    this.#store
      .update(({ private: { auth } }) => {
        const session = own(auth.sessions, id)
        if (session) session.lastActive = new Date().toISOString()
      })
      .catch((err: unknown) => this.#log.warn({ err }, 'could not record activity of a session'))
  }
}

function isExpired({ loggedIn, lastActive }: StoredSession): boolean {
  const end = Math.min(Date.parse(lastActive) + IDLE_LIFETIME, Date.parse(loggedIn) + MAX_LIFETIME)
  return Date.now() >= end
}
