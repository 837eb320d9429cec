import {
  announcement,
  goodbye,
  hear,
  isKnown,
  legacyAnswer,
  losesTo,
  probe,
  type Heard,
  type Naming,
} from './packets.ts'

/** In milliseconds, as RFC 6762 has them. */
const PROBE_INTERVAL = 250
const REPEAT_INTERVAL = 1000
const CONFLICT_PAUSE = 5000
const PROBES = 3
const HASTY_CONFLICTS = 15

export interface Sender {
  address: string
  /** An ordinary resolver, which waits on a port of its own. */
  isLegacy: boolean
  /** It asked the machine's address, and not the group. */
  isDirect: boolean
  reply(message: Buffer): void
}

export interface ClaimOptions extends Naming {
  /** How many names were taken just before this one. */
  conflicts: number
  multicast(message: Buffer): void
  /** All that the machine has at this moment, on any interface. */
  machineAddresses(): string[]
  /** Another machine has the name. The claim has ended. */
  onTaken(): void
}

/**
 * One name on one link: it is probed for, announced, answered for and defended.
 *
 * Avahi may hold the same name on this machine, and renames itself if it hears a record for it that
 * is not among its own. So this never says an address that has gone, and never argues with a sender
 * or a record of this machine.
 */
export class Claim {
  readonly #options: ClaimOptions
  #phase: 'probing' | 'held' | 'ended' = 'probing'
  #timer: NodeJS.Timeout | undefined
  #lastAnnounced = -Infinity
  #due = Infinity
  #conflicts: number

  constructor(options: ClaimOptions) {
    this.#options = options
    this.#conflicts = options.conflicts
    this.#startProbing(Math.random() * PROBE_INTERVAL)
  }

  get hasEnded(): boolean {
    return this.#phase === 'ended'
  }

  receive(message: Buffer, sender: Sender): void {
    const heard = this.hasEnded ? null : hear(message, this.#options.name)
    if (!heard) return
    if (heard.kind === 'query') return this.#answer(heard, sender)
    const own = this.#options.machineAddresses()
    const isRival =
      !own.includes(sender.address) && heard.addresses.some((one) => !own.includes(one))
    if (!isRival || sender.isLegacy) return

    if (heard.kind === 'response') this.#yield()
    else if (this.#phase === 'held') this.#announceWithin(PROBE_INTERVAL)
    else if (losesTo(this.#options.addresses, heard.addresses)) this.#startProbing(REPEAT_INTERVAL)
  }

  /** Returns the goodbye to send, if the link may have heard of the name. */
  end(): Buffer | null {
    const message = this.#phase === 'held' ? goodbye(this.#options) : null
    this.#phase = 'ended'
    clearTimeout(this.#timer)
    return message
  }

  #answer(query: Heard & { kind: 'query' }, sender: Sender): void {
    if (this.#phase !== 'held') return
    const naming = this.#naming()
    if (!naming || isKnown(naming, query)) return
    if (sender.isLegacy) sender.reply(legacyAnswer(naming, query))
    else if (sender.isDirect) sender.reply(announcement(naming, query.id))
    else this.#announceWithin(REPEAT_INTERVAL)
  }

  /** A name that was held is probed for again, and is given up only if the rival insists (9). */
  #yield(): void {
    if (this.#phase === 'held') {
      this.#conflicts++
      return this.#startProbing(0)
    }
    this.end()
    this.#options.onTaken()
  }

  #startProbing(delay: number): void {
    this.#phase = 'probing'
    this.#after(this.#conflicts >= HASTY_CONFLICTS ? CONFLICT_PAUSE : delay, () => this.#probe(0))
  }

  #probe(sent: number): void {
    if (sent < PROBES) {
      this.#send(probe)
      return this.#after(PROBE_INTERVAL, () => this.#probe(sent + 1))
    }
    this.#phase = 'held'
    this.#announce()
    this.#announceWithin(REPEAT_INTERVAL)
  }

  /** As soon as `interval` has passed since the last time. Those who ask meanwhile share it. */
  #announceWithin(interval: number): void {
    const due = this.#lastAnnounced + interval
    const delay = due - performance.now()
    if (delay <= 0) return this.#announce()
    if (due >= this.#due) return
    this.#after(delay, () => this.#announce())
    this.#due = due
  }

  #announce(): void {
    clearTimeout(this.#timer)
    this.#due = Infinity
    this.#lastAnnounced = performance.now()
    this.#send(announcement)
  }

  #send(build: (naming: Naming) => Buffer): void {
    const naming = this.#naming()
    if (naming) this.#options.multicast(build(naming))
  }

  /** The state learns of a lost address only some seconds later. */
  #naming(): Naming | null {
    const own = this.#options.machineAddresses()
    const addresses = this.#options.addresses.filter((address) => own.includes(address))
    return addresses.length > 0 ? { name: this.#options.name, addresses } : null
  }

  #after(delay: number, action: () => void): void {
    clearTimeout(this.#timer)
    this.#timer = setTimeout(action, delay).unref()
  }
}
