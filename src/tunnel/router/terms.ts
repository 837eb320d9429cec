import { PRIVATE_IPV4 } from '../../core/ip/private.ts'
import { setOf } from '../../server/network/firewall/syntax.ts'
import { gatewayOf } from '../ipv4.ts'
import type { Plan } from './plan.ts'

export const BOTH = 'meta l4proto { tcp, udp }'
export const PRIVATE = setOf(PRIVATE_IPV4)

/** What the rules are made from. No name or label is ever part of a rule. */
export interface Terms extends Plan {
  link: string
  wgPort: number
  httpsPort: number
  /** By subnet: where its DNS forwarder listens. */
  resolverPorts: ReadonlyMap<string, number>
  borrowed: readonly string[]
  bridges: readonly string[]
}

export function gatewaysOf({ subnets }: Terms): string[] {
  return subnets.map(({ network }) => gatewayOf(network))
}
