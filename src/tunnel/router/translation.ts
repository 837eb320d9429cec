import { isIPv4 } from 'node:net'
import { anyOf, quoted, setOf, spanOf, type Chains } from '../../server/network/firewall/syntax.ts'
import { DNS_PORT, portSpan } from '../../server/network/ports.ts'
import { protocolsOf } from '../forwards/forwards.ts'
import { gatewayOf } from '../ipv4.ts'
import type { PortForward } from '../state.ts'
import type { Plan } from './plan.ts'
import { BOTH, gatewaysOf, PRIVATE, type Terms } from './terms.ts'

/**
 * A server shows more to a private address than to the internet, so whoever comes through a forward
 * from a private address arrives with this one. It is nobody's (RFC 7600), and it is not private.
 */
export const STAND_IN = '192.0.0.8'

/** Above those that Linux gives to the machine's own connections. */
const SPARE_PORTS = '61000-65535'

/** The chains that rewrite addresses. A client from the internet keeps its own. */
export function translation(terms: Terms): Chains {
  const { endpoint, forwards } = terms
  const link = quoted(terms.link)
  const toMachine = 'ip daddr != 127.0.0.0/8 fib daddr type local jump forwards'
  // Behind a cloud's NAT, the public address is not one of the machine's own.
  const publicAddress = endpoint !== null && isIPv4(endpoint) ? [endpoint] : []
  const networks = terms.subnets.map(({ network }) => network)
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
      // The kernel's WireGuard makes its encrypted packets from the plain ones, so here they seem
      // to have come by the link as well. They must keep their port.
      ...anyOf(`iifname ${link} oifname != ${link} ip saddr`, networks, 'goto going_out'),
      ...anyOf(
        `oifname ${link} ip saddr ${PRIVATE} ct status dnat ct original ip daddr !=`,
        gatewaysOf(terms),
        `snat ip to ${STAND_IN}`,
      ),
    ],
    going_out: goingOut(terms),
  }
}

/**
 * A device keeps its source port where it can. Were that a port on which someone else waits, the
 * device would be given what its peer sends there.
 */
function goingOut({ forwards, wgPort, httpsPort }: Terms): string[] {
  const move = `masquerade to :${SPARE_PORTS}`
  const machines = ['1-1023', ...[wgPort, httpsPort].filter((port) => port > 1023).map(String)]
  return [
    `${BOTH} th sport ${setOf(machines)} ${move}`,
    ...forwards.map(
      ({ targetIp, externalPort, count }) =>
        `ip saddr != ${targetIp} ${BOTH} th sport ${spanOf(externalPort, count)} ${move}`,
    ),
    'masquerade',
  ]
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

function targetOf({ externalPort, count, targetIp, targetPort }: PortForward): string {
  if (externalPort === targetPort) return targetIp
  if (count === 1) return `${targetIp}:${targetPort}`
  // Given a range, the kernel would pick any port of it.
  const shifted = portSpan(0, count).map(
    (offset) => `${externalPort + offset} : ${targetPort + offset}`,
  )
  return `${targetIp} : th dport map ${setOf(shifted)}`
}
