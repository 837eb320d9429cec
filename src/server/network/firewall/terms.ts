import { isIPv4, isIPv6 } from 'node:net'
import { PRIVATE_IPV4, PRIVATE_IPV6 } from '../../../core/ip/private.ts'
import { linkPrefix } from '../gateways/numbers.ts'
import { linkNames } from '../host/links.ts'
import { gatewayAddress, slotAddress } from '../subnet.ts'
import type { FirewallPlan } from './plan.ts'
import { quoted, setOf } from './syntax.ts'

export const BOTH = 'meta l4proto { tcp, udp }'

export const IPV4 = { ip: 'ip', has: isIPv4, privateRanges: setOf(PRIVATE_IPV4) }
export const FAMILIES = [IPV4, { ip: 'ip6', has: isIPv6, privateRanges: setOf(PRIVATE_IPV6) }]

/** For a chain that judges a connection by the packets of the side that opened it. */
export const REPLIES = [
  'ct state invalid drop',
  'ct direction reply accept',
  'ct state related accept',
]

/** The plan, with its links and addresses spelt as nftables wants them. */
export interface Terms extends FirewallPlan {
  gateway: string
  /** Matches the link of every sandbox of this server. */
  ours: string
  /** Matches every WireGuard link of this server, even one that the state does not know yet. */
  anyTunnel: string
  anchor: string
  link(slot: number): string
  address(slot: number): string
}

export function termsOf(plan: FirewallPlan): Terms {
  const names = linkNames(plan.instance)
  return {
    ...plan,
    gateway: gatewayAddress(plan.subnet),
    ours: quoted(`${names.prefix}*`),
    anyTunnel: quoted(`${linkPrefix(plan.instance)}*`),
    anchor: quoted(names.anchor),
    link: (slot) => quoted(names.of(slot)),
    address: (slot) => slotAddress(plan.subnet, slot),
  }
}
