import { PRIVATE_IPV4 } from '../../core/ip/private.ts'
import {
  anyOf,
  quoted,
  renderEach,
  setOf,
  spanOf,
  type Chains,
} from '../../server/network/firewall/syntax.ts'
import { protocolsOf } from '../forwards/forwards.ts'
import { gatewayOf } from '../ipv4.ts'
import type { PortForward } from '../state.ts'
import { BOTH, gatewaysOf, PRIVATE, type Terms } from './terms.ts'
import { translation } from './translation.ts'

/** Azure keeps a machine's secrets at an address that looks public. The rest is no single host. */
const NOT_INTERNET = setOf([...PRIVATE_IPV4, '168.63.129.16', '224.0.0.0/3'])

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
