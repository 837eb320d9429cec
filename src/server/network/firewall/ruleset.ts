import { DNS_PORT, portSpan } from '../ports.ts'
import { forwardChains } from './forward-chains.ts'
import { hostChains } from './host-chains.ts'
import type { Forward } from './openings.ts'
import type { FirewallPlan } from './plan.ts'
import { anyOf, quoted, renderEach, setOf, spanOf, type Chains } from './syntax.ts'
import { BOTH, FAMILIES, termsOf, type Terms } from './terms.ts'

/** The chains of the server's table, in nftables' language. */
export function renderChains(plan: FirewallPlan): string {
  const terms = termsOf(plan)
  return [screening, translation, hostChains, forwardChains]
    .map((part) => renderEach(part(terms)))
    .join('')
}

/** Runs before connection tracking, and so sees addresses as they were sent. */
function screening(terms: Terms): Chains {
  const { ours, gateway, sandboxes, tunnels } = terms
  const senders = sandboxes.map(({ slot }) => `${terms.link(slot)} . ${terms.address(slot)}`)
  return {
    screen: [
      'type filter hook prerouting priority raw; policy accept;',
      `iifname ${ours} goto screen_sandbox`,
      `iifname != "lo" ip daddr ${gateway} drop`,
      `iifname ${terms.anyTunnel} goto screen_tunnel`,
    ],
    screen_sandbox: [
      'ip daddr 127.0.0.0/8 drop',
      ...anyOf('iifname . ip saddr', senders, 'accept'),
      'drop',
    ],
    // The other end of a tunnel has no business with any address but the tunnel's own.
    screen_tunnel: [
      ...FAMILIES.flatMap(({ ip, has }) => {
        const own = tunnels.flatMap(({ link, addresses }) =>
          addresses.filter(has).map((address) => `${quoted(link)} . ${address}`),
        )
        return anyOf(`iifname . ${ip} daddr`, own, 'accept')
      }),
      'drop',
    ],
  }
}

function translation(terms: Terms): Chains {
  const { ours, gateway, resolverPort } = terms
  const exemptions = terms.exemptions.map(
    ({ address, protocol, port }) => `${address} . ${protocol} . ${port}`,
  )
  const resolver = resolverPort === null ? [] : [`${gateway}:${resolverPort}`]
  const hairpins = terms.sandboxes.map(({ slot }) => `${terms.link(slot)} . ${terms.link(slot)}`)
  return {
    arriving: [
      'type nat hook prerouting priority -100; policy accept;',
      // The kernel discards a neighbour's packet for loopback only after it has been translated.
      'ip daddr != 127.0.0.0/8 jump forwards',
    ],
    from_host: ['type nat hook output priority -100; policy accept;', 'jump forwards'],
    forwards: [
      ...resolver.map((to) => `ip daddr ${gateway} ${BOTH} th dport ${DNS_PORT} dnat ip to ${to}`),
      ...anyOf('ip daddr . meta l4proto . th dport', exemptions, 'return'),
      ...terms.forwards.map(
        (forward) =>
          `ip daddr ${setOf(forward.doors.map(({ address }) => address))} ${BOTH} ` +
          `th dport ${spanOf(forward.port, forward.count)} dnat ip to ${targetOf(forward)}`,
      ),
    ],
    leaving: [
      'type nat hook postrouting priority 100; policy accept;',
      `iifname ${ours} oifname != ${ours} masquerade`,
      // A sandbox would answer these two senders without passing the host: loopback, and itself.
      `oifname ${ours} ip saddr 127.0.0.0/8 snat ip to ${gateway}`,
      ...anyOf('iifname . oifname', hairpins, `snat ip to ${gateway}`),
    ],
  }
}

function targetOf({ port, count, to }: Forward): string {
  if (count === 1) return `${to.address}:${to.port}`
  if (port === to.port) return to.address
  // Given a range, the kernel would pick any port of it.
  const shifted = portSpan(0, count).map((offset) => `${port + offset} : ${to.port + offset}`)
  return `${to.address} : th dport map ${setOf(shifted)}`
}
