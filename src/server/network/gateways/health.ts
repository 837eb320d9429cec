import type { PeerStatus } from '../../../core/wireguard/status.ts'
import type { WireguardGateway } from '../state.ts'

/** Milliseconds. WireGuard tries a handshake every 5 seconds. */
const FIRST_HANDSHAKE = 20_000
/** A peer acknowledges data within 10 seconds, and is asked for a new handshake after 15. */
const ANSWER = 30_000
/** A session's keys last this long, and the next keepalive after that brings new ones. */
const SESSION = 180_000
const KEEPALIVE_SIZE = 32

/** Tells from a peer's counters whether it is there. WireGuard has no connection that would break. */
export class Health {
  readonly #started: number
  readonly #keepalive: number
  #lastHeard = { at: 0, received: -1, sent: 0 }
  #waitingSince: number | null = null

  constructor(started: number, keepaliveSeconds: number) {
    this.#started = started
    this.#keepalive = keepaliveSeconds * 1000
  }

  judge({ latestHandshake, received, sent }: PeerStatus, now: number): WireguardGateway['status'] {
    if (latestHandshake === null) {
      return now - this.#started < FIRST_HANDSHAKE ? 'connecting' : 'down'
    }
    if (received !== this.#lastHeard.received) {
      this.#lastHeard = { at: now, received, sent }
      this.#waitingSince = null
    }
    // Keepalives get no answer. One more may have acknowledged what was heard last.
    const keepalives = Math.ceil((now - this.#lastHeard.at) / this.#keepalive) + 1
    if (sent - this.#lastHeard.sent > keepalives * KEEPALIVE_SIZE) this.#waitingSince ??= now

    const isIgnored = this.#waitingSince !== null && now - this.#waitingSince >= ANSWER
    const hasExpired = now - latestHandshake > SESSION + this.#keepalive + FIRST_HANDSHAKE
    return isIgnored || hasExpired ? 'down' : 'up'
  }
}
