import { PRIVATE_IPV4, PRIVATE_IPV6 } from '../../../core/ip/private.ts'
import { isV4 } from './networks.ts'
import { hex } from './numbers.ts'
import type { MachineDetour } from './plan.ts'

const EVERYONE_NEARBY = ['224.0.0.0/4', '255.255.255.255', 'ff00::/8']
/** Where the name begins in a query by UDP: after 8 bytes of UDP's header and 12 of DNS's. */
const NAME_OFFSET = 20
/** nftables compares no more bytes at once. */
const CHUNK = 16

/** The end of the output chain, which sends the machine's own new connections into a tunnel. */
export function machineRules(machine: MachineDetour): string[] {
  const { tunnel, attached, nameServers, endpointName } = machine
  const take = `ct mark set ${hex(tunnel.mark)} meta mark set ${hex(tunnel.mark)} accept`
  const local = [...PRIVATE_IPV4, ...PRIVATE_IPV6, ...EVERYONE_NEARBY, ...attached]
  return [
    'ct state != { new, invalid } accept',
    // An ssh session from before connection tracking began looks new, too.
    'tcp flags & (fin | syn | rst) == 0 accept',
    'oifname "lo" accept',
    // The lease of the machine's address is renewed with a server that may be far away.
    'udp sport 68 udp dport 67 accept',
    // Or a tunnel whose peer has moved could never find it again.
    ...(endpointName === null ? [] : [`udp dport 53 ${asksFor(endpointName)} accept`]),
    ...nameServers.map((server) => `${sentTo(server)} ${take}`),
    ...[...new Set(local)].map((network) => `${sentTo(network)} accept`),
    // The late end of a connection that the kernel has forgotten, which may have been the tunnel's.
    'ct state invalid drop',
    // Refused at once, a program tries IPv4 without waiting.
    ...(tunnel.addresses.every(isV4) ? ['meta nfproto ipv6 goto refuse'] : []),
    take,
  ]
}

function sentTo(network: string): string {
  return `${isV4(network) ? 'ip' : 'ip6'} daddr ${network}`
}

/** Matches a query for this name and no other, whichever program on the machine passes it on. */
function asksFor(name: string): string {
  const labels = [...name.split('.'), ''].map((label) => [label.length, ...Buffer.from(label)])
  const bytes = Buffer.from(labels.flat())
  const matches: string[] = []
  for (let start = 0; start < bytes.length; start += CHUNK) {
    const chunk = bytes.subarray(start, start + CHUNK)
    matches.push(`@th,${(NAME_OFFSET + start) * 8},${chunk.length * 8} 0x${chunk.toString('hex')}`)
  }
  return matches.join(' ')
}
