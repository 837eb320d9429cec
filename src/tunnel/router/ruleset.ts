import { isIPv4 } from 'node:net'
import { PRIVATE_IPV4 } from '../../core/ip/private.ts'
import {
  anyOf,
  quoted,
  renderEach,
  setOf,
  spanOf,
  type Chains,
} from '../../server/network/firewall/syntax.ts'
import { DNS_PORT, portSpan } from '../../server/network/ports.ts'
import { protocolsOf } from '../forwards/forwards.ts'
import { gatewayOf } from '../ipv4.ts'
import type { PortForward } from '../state.ts'
import type { Plan } from './plan.ts'

const BOTH = 'meta l4proto { tcp, udp }'
const PRIVATE = setOf(PRIVATE_IPV4)

/** Azure keeps a machine's secrets at an address that looks public. The rest is no single host. */
const NOT_INTERNET = setOf([...PRIVATE_IPV4, '168.63.129.16', '224.0.0.0/3'])

/**
 * A server shows more to a private address than to the internet, so whoever comes through a forward
 * from a private address arrives with this one. It is nobody's (RFC 7600), and it is not private.
 */
export const STAND_IN = '192.0.0.8'

/** Holds addresses, ports and interfaces alone. No name or label is ever part of a rule. */
export interface Terms extends Plan {
  link: string
  httpsPort: number
  /** By subnet: where its DNS forwarder listens. */
  resolverPorts: ReadonlyMap<string, number>
  borrowed: readonly string[]
  bridges: readonly string[]
}

/** The chains of the tunnel's table, in nftables' language. */
export function renderRuleset(terms: Terms): string {
  return [screening, translation, machineAccess, routing]
    .map((part) => renderEach(part(terms)))
    .join('')
}

/** Runs before connection tracking, and so sees addresses as they were sent. */
function screening({ link, subnets }: Terms): Chains {
  const strangers = `iifname != ${setOf(['lo', link].map(quoted))}`
  const networks = subnets.map(({ network }) => network)
  return {
    screen: [
      'type filter hook prerouting priority raw; policy accept;',
      ...anyOf(`${strangers} ip saddr`, networks, 'drop'),
      ...anyOf(`${strangers} ip daddr`, networks, 'drop'),
    ],
  }
}

function translation(terms: Terms): Chains {
  const { endpoint, forwards } = terms
  const link = quoted(terms.link)
  const toMachine = 'ip daddr != 127.0.0.0/8 fib daddr type local jump forwards'
  // Behind a cloud's NAT, the public address is not one of the machine's own.
  const publicAddress = endpoint !== null && isIPv4(endpoint) ? [endpoint] : []
  const spared = terms.spared.map(({ protocol, port }) => `${protocol} . ${port}`)
  return {
    arriving: [
      'type nat hook prerouting priority -100; policy accept;',
      ...terms.subnets.flatMap((subnet) => nameService(terms, subnet)),
      toMachine,
      ...anyOf(`iifname ${link} ip daddr`, publicAddress, 'jump forwards'),
    ],
    from_machine: ['type nat hook output priority -100; policy accept;', toMachine],
    forwards: [
      ...anyOf('ip daddr', gatewaysOf(terms), 'return'),
      ...anyOf('meta l4proto . th dport', spared, 'return'),
      ...forwards.map(
        (forward) =>
          `meta nfproto ipv4 meta l4proto ${setOf(protocolsOf(forward))} ` +
          `th dport ${spanOf(forward.externalPort, forward.count)} dnat ip to ${targetOf(forward)}`,
      ),
    ],
    leaving: [
      'type nat hook postrouting priority 100; policy accept;',
      `iifname ${link} oifname != ${link} masquerade`,
      ...anyOf(
        `oifname ${link} ip saddr ${PRIVATE} ct status dnat ct original ip daddr !=`,
        gatewaysOf(terms),
        `snat ip to ${STAND_IN}`,
      ),
    ],
  }
}

function nameService(terms: Terms, { network, dns }: Plan['subnets'][number]): string[] {
  const gateway = gatewayOf(network)
  const query = `iifname ${quoted(terms.link)} ip saddr ${network} ip daddr ${gateway} ${BOTH} th dport ${DNS_PORT}`
  const port = terms.resolverPorts.get(network)
  return [
    // The device that answers for the others needs someone to ask itself.
    ...(dns.mode === 'device'
      ? [`${query} ip saddr != ${dns.deviceIp} dnat ip to ${dns.deviceIp}`]
      : []),
    ...(port === undefined ? [] : [`${query} dnat ip to ${gateway}:${port}`]),
  ]
}

function machineAccess(terms: Terms): Chains {
  const toOwnGateway = (network: string): string =>
    `ip saddr ${network} ip daddr ${gatewayOf(network)}`
  return {
    input: [
      'type filter hook input priority filter; policy accept;',
      `iifname ${quoted(terms.link)} goto to_machine`,
    ],
    to_machine: [
      'ct state invalid drop',
      'ct direction reply accept',
      'ct state related accept',
      ...[...terms.resolverPorts].map(
        ([network, port]) => `${toOwnGateway(network)} ${BOTH} th dport ${port} accept`,
      ),
      ...terms.subnets.map(({ network }) => `${toOwnGateway(network)} goto to_tunnel`),
      `ip daddr != ${PRIVATE} goto to_tunnel`,
      'goto refuse',
    ],
    to_tunnel: [
      `tcp dport ${terms.httpsPort} accept`,
      'icmp type echo-request accept',
      'goto refuse',
    ],
    refuse: ['meta l4proto tcp reject with tcp reset', 'reject'],
  }
}

/** A connection is judged at every packet, so that taking its permission away ends it. */
function routing(terms: Terms): Chains {
  const { subnets, forwards, borrowed } = terms
  const link = quoted(terms.link)
  const online = subnets.flatMap(({ devices }) =>
    Object.keys(devices).filter((ip) => devices[ip]?.allTraffic),
  )
  const bridges = terms.bridges.filter((name) => borrowed.includes(name)).map(quoted)
  return {
    forward: [
      'type filter hook forward priority filter; policy accept;',
      `iifname ${link} goto tunnelled`,
      `oifname ${link} goto tunnelled`,
      ...anyOf('meta nfproto ipv4 iifname', borrowed.map(quoted), 'goto not_a_router'),
    ],
    tunnelled: [
      'ct state invalid drop',
      'ct state related accept',
      // Many networks drop the ICMP by which a sender would learn that the link takes less.
      'tcp flags & (syn | rst) == syn tcp option maxseg size set rt mtu',
      ...anyOf('ct status dnat ct original ip daddr !=', gatewaysOf(terms), 'goto forwarded'),
      ...subnets.map(({ network }) => `ip saddr ${network} ip daddr ${network} accept`),
      ...anyOf(`ct original ip daddr != ${NOT_INTERNET} ct original ip saddr`, online, 'accept'),
      `iifname ${link} goto refuse`,
      'drop',
    ],
    // What Docker passes on from a port of the machine comes here too, and matches nothing.
    forwarded: [...forwards.flatMap(connectionsOf), 'goto refuse'],
    not_a_router: [
      // A Croft server on this machine needs these two.
      'ct direction reply accept',
      'ct status dnat accept',
      // With br_netfilter, what a bridge merely switches comes through here as well.
      ...bridges.map((bridge) => `iifname ${bridge} oifname ${bridge} accept`),
      'drop',
    ],
  }
}

function connectionsOf(forward: PortForward): string[] {
  const { externalPort, targetIp, targetPort, count } = forward
  return protocolsOf(forward).map(
    (protocol) =>
      `meta l4proto ${protocol} ct original proto-dst ${spanOf(externalPort, count)} ` +
      `ct reply ip saddr ${targetIp} ct reply proto-src ${spanOf(targetPort, count)} accept`,
  )
}

function targetOf({ externalPort, count, targetIp, targetPort }: PortForward): string {
  if (externalPort === targetPort) return targetIp
  if (count === 1) return `${targetIp}:${targetPort}`
  // Given a range, the kernel would pick any port of it.
  const shifted = portSpan(0, count).map(
    (offset) => `${externalPort + offset} : ${targetPort + offset}`,
  )
  return `${targetIp} : th dport map ${setOf(shifted)}`
}

function gatewaysOf({ subnets }: Terms): string[] {
  return subnets.map(({ network }) => gatewayOf(network))
}
