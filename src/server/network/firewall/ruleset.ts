import { linkNames } from '../host/links.ts'
import { DNS_PORT, portSpan } from '../ports.ts'
import { gatewayAddress, slotAddress } from '../subnet.ts'
import type { FirewallPlan, Forward } from './plan.ts'
import { anyOf, quoted, renderEach, setOf, spanOf, type Chains } from './syntax.ts'

const BOTH = 'meta l4proto { tcp, udp }'
const DNS_RATE = '500/second burst 1000 packets'

/**
 * Only replies pass unexamined. Every packet from the side that opened a connection meets the
 * current rules, so that taking a permission away also ends the connections that used it.
 */
const REPLIES = ['ct state invalid drop', 'ct direction reply accept', 'ct state related accept']

/** The plan, with its links spelt as nftables wants them. */
interface Terms extends FirewallPlan {
  gateway: string
  /** Matches every link of this server. */
  ours: string
  anchor: string
  link(slot: number): string
}

/** The chains of the server's table, in nftables' language. */
export function renderChains(plan: FirewallPlan): string {
  const names = linkNames(plan.instance)
  const terms: Terms = {
    ...plan,
    gateway: gatewayAddress(plan.subnet),
    ours: `"${names.prefix}*"`,
    anchor: `"${names.anchor}"`,
    link: (slot) => `"${names.of(slot)}"`,
  }
  return [screening, translation, hostAccess, routing]
    .map((part) => renderEach(part(terms)))
    .join('')
}

/** Runs before connection tracking, and so sees addresses as they were sent. */
function screening(terms: Terms): Chains {
  const { ours, gateway, subnet, slots } = terms
  const senders = slots.map((slot) => `${terms.link(slot)} . ${slotAddress(subnet, slot)}`)
  return {
    screen: [
      'type filter hook prerouting priority raw; policy accept;',
      `iifname ${ours} goto screen_sandbox`,
      `iifname != "lo" ip daddr ${gateway} drop`,
    ],
    screen_sandbox: [
      'ip daddr 127.0.0.0/8 drop',
      ...anyOf('iifname . ip saddr', senders, 'accept'),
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
          `ip daddr ${setOf(forward.addresses)} ${BOTH} ` +
          `th dport ${spanOf(forward.port, forward.count)} dnat ip to ${targetOf(forward)}`,
      ),
    ],
    leaving: [
      'type nat hook postrouting priority 100; policy accept;',
      `iifname ${ours} oifname != ${ours} masquerade`,
      // A sandbox would answer these two senders without passing the host.
      `oifname ${ours} ip saddr 127.0.0.0/8 snat ip to ${gateway}`,
      ...anyOf('iifname . oifname', hairpinsOf(terms), `snat ip to ${gateway}`),
    ],
  }
}

function hostAccess(terms: Terms): Chains {
  const { ours, gateway, resolverPort, slots } = terms
  const resolver = (port: number): string[] => [
    ...slots.map(
      (slot) =>
        `iifname ${terms.link(slot)} ${BOTH} th dport ${port} limit rate over ${DNS_RATE} drop`,
    ),
    `ip daddr ${gateway} ${BOTH} th dport ${port} accept`,
  ]
  const edge = terms.edge.map(({ address, port }) => `${address} . ${port}`)
  return {
    input: [
      'type filter hook input priority filter; policy accept;',
      `iifname ${ours} goto to_host`,
    ],
    to_host: [
      ...REPLIES,
      ...anyOf('ip daddr . tcp dport', edge, 'accept'),
      ...(resolverPort === null ? [] : resolver(resolverPort)),
      `ip daddr ${gateway} icmp type echo-request accept`,
      'goto refuse',
    ],
    output: [
      'type filter hook output priority filter; policy accept;',
      // The edge learns at once that a sandbox is absent.
      `oifname ${terms.anchor} goto refuse`,
    ],
    refuse: ['meta l4proto tcp reject with tcp reset', 'reject'],
  }
}

function routing(terms: Terms): Chains {
  const { ours, subnet, borrowed } = terms
  const pairs = terms.dependencies.map(([from, to]) => `${terms.link(from)} . ${terms.link(to)}`)
  const open = terms.forwards.filter(({ restricted }) => !restricted)
  const bridges = borrowed.filter(({ isBridge }) => isBridge).map(({ name }) => name)
  const lenders = borrowed.map(({ name }) => quoted(name))
  return {
    forward: [
      'type filter hook forward priority filter; policy accept;',
      `oifname ${ours} goto to_sandbox`,
      `iifname ${ours} goto to_outside`,
      ...anyOf('meta nfproto ipv4 iifname', lenders, 'goto not_a_router'),
    ],
    to_sandbox: [
      ...REPLIES,
      `iifname != ${ours} ip saddr ${subnet} drop`,
      ...anyOf('iifname . oifname', [...hairpinsOf(terms), ...pairs], 'accept'),
      ...open.map(
        ({ addresses, count, to }) =>
          `ip daddr ${to.address} ${BOTH} th dport ${spanOf(to.port, count)} ` +
          `ct original ip daddr ${setOf(addresses)} accept`,
      ),
      `iifname ${ours} goto refuse`,
      'drop',
    ],
    to_outside: [
      ...REPLIES,
      // A port of the host that Docker, say, passes on to a container is still the host's.
      'ct status dnat goto refuse',
      // So is the container itself, whose own firewall the owner has had to open for our links.
      ...anyOf('oifname', terms.containerBridges.map(quoted), 'goto refuse'),
      // Cloud machines keep their credentials on a link-local address.
      'ip daddr 169.254.0.0/16 goto refuse',
    ],
    not_a_router: [
      // A second Croft on this machine needs these two.
      'ct direction reply accept',
      'ct status dnat accept',
      // With br_netfilter, what a bridge merely switches comes through here as well.
      ...bridges.map((bridge) => `iifname ${quoted(bridge)} oifname ${quoted(bridge)} accept`),
      'drop',
    ],
  }
}

/** The way of a sandbox that connects to a forward of its own. */
function hairpinsOf(terms: Terms): string[] {
  return terms.slots.map((slot) => `${terms.link(slot)} . ${terms.link(slot)}`)
}

function targetOf({ port, count, to }: Forward): string {
  if (count === 1) return `${to.address}:${to.port}`
  if (port === to.port) return to.address
  // Given a range, the kernel would pick any port of it.
  const shifted = portSpan(0, count).map((offset) => `${port + offset} : ${to.port + offset}`)
  return `${to.address} : th dport map ${setOf(shifted)}`
}
