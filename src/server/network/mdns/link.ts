import { createSocket, type RemoteInfo, type Socket } from 'node:dgram'
import { once } from 'node:events'
import { isIPv4 } from 'node:net'
import { onLink } from '../../../core/ip/on-link.ts'
import type { Sender } from './claim.ts'

export const MDNS_PORT = 5353
const GROUP_V4 = '224.0.0.251'
const GROUP_V6 = 'ff02::fb'

/** The rest is dropped unread, which also bounds the unicast replies. */
const MESSAGES_A_SECOND = 500

export interface LinkPlan {
  /** The interface. */
  device: string
  /** It changes when an interface is made anew, which ends its memberships. */
  index: number
  subnets: string[]
  addresses: string[]
}

type Receiver = (message: Buffer, sender: Sender) => void

/**
 * The sockets of one interface. They are bound to the groups, and not to every address, because
 * the kernel hands a unicast message to one socket alone, and Avahi must keep its own.
 */
export class MdnsLink {
  receiver: Receiver | undefined
  readonly #ipv4: string | undefined
  readonly #isOnLink: (address: string) => boolean
  readonly #groups = new Map<Socket, string>()
  #direct: Socket | undefined
  #window = { since: 0, messages: 0 }

  private constructor({ subnets, addresses }: LinkPlan) {
    this.#ipv4 = addresses.find((address) => isIPv4(address))
    this.#isOnLink = onLink(subnets)
  }

  static async open(plan: LinkPlan): Promise<MdnsLink> {
    const link = new MdnsLink(plan)
    if (link.#ipv4 !== undefined) await link.#join(GROUP_V4, link.#ipv4)
    await link.#join(`${GROUP_V6}%${plan.device}`, `::%${plan.device}`).catch((error: unknown) => {
      // IPv6 may be switched off, on the interface or in the kernel.
      if (link.#ipv4 === undefined) throw error
    })
    return link
  }

  /** Queries sent straight to the machine's address are ours only while nobody else takes them. */
  async takeUnicast(isWanted: boolean): Promise<void> {
    if (isWanted && this.#ipv4 !== undefined) {
      this.#direct ??= await this.#bind(this.#ipv4, true)
    } else {
      this.#direct?.close()
      this.#direct = undefined
    }
  }

  /** It never fails: a message may be lost anyway, and whoever needs it asks again. */
  async multicast(message: Buffer): Promise<void> {
    const sending = [...this.#groups].map(
      ([socket, group]) => new Promise((sent) => socket.send(message, MDNS_PORT, group, sent)),
    )
    await Promise.allSettled(sending)
  }

  async close(): Promise<void> {
    await this.takeUnicast(false)
    for (const socket of this.#groups.keys()) socket.close()
    this.#groups.clear()
  }

  async #join(group: string, via: string): Promise<void> {
    const socket = await this.#bind(group, false)
    try {
      socket.addMembership(group.replace(/%.*/, ''), via)
      socket.setMulticastInterface(via)
      socket.setMulticastTTL(255)
    } catch (error) {
      socket.close()
      throw error
    }
    this.#groups.set(socket, group)
  }

  async #bind(address: string, isDirect: boolean): Promise<Socket> {
    const socket = createSocket({ type: isIPv4(address) ? 'udp4' : 'udp6', reuseAddr: true })
    socket.on('error', () => undefined)
    socket.on('message', (message, from) => this.#receive(socket, message, from, isDirect))
    try {
      await once(socket.bind(MDNS_PORT, address), 'listening')
      socket.setTTL(255)
    } catch (error) {
      socket.close()
      throw error
    }
    return socket
  }

  #receive(socket: Socket, message: Buffer, from: RemoteInfo, isDirect: boolean): void {
    // An IPv6 socket hears its own interface alone. An IPv4 one hears the group on all of them.
    if (from.port === 0 || (from.family === 'IPv4' && !this.#isOnLink(from.address))) return
    const now = performance.now()
    if (now - this.#window.since >= 1000) this.#window = { since: now, messages: 0 }
    if (++this.#window.messages > MESSAGES_A_SECOND) return
    this.receiver?.(message, {
      address: from.address.replace(/%.*/, ''),
      isLegacy: from.port !== MDNS_PORT,
      isDirect,
      reply: (answer) => socket.send(answer, from.port, from.address),
    })
  }
}
