import type { Reach } from '../isolation/plan.ts'
import { DNS_PORT } from '../ports.ts'
import type { Door } from './doors.ts'
import type { Forward } from './openings.ts'
import { anyOf, quoted, spanOf, type Chains } from './syntax.ts'
import { IPV4, REPLIES, type Terms } from './terms.ts'

const DNS_OVER_TLS_PORT = 853

/*
 * The rules for sandboxes ask who opened a connection, and to where, rather than what the packet in
 * hand says. So every packet, in either direction, meets the current rules, and taking a permission
 * away also ends the connections that used it.
 */
const CLIENT = 'ct original ip saddr'
const ASKED_FOR = 'ct original ip daddr'
const ANSWERER = 'ct reply ip saddr'

/** With a set of protocols or ports here, nft 1.0.6 would list a rule that it cannot read again. */
function askedForPorts(first: number, count: number): string[] {
  const ports = spanOf(first, count)
  return ['tcp', 'udp'].map((protocol) => `meta l4proto ${protocol} ct original proto-dst ${ports}`)
}

/** What may pass through the machine. */
export function forwardChains(terms: Terms): Chains {
  const { ours, subnet, borrowed } = terms
  const bridges = borrowed.filter(({ isBridge }) => isBridge).map(({ name }) => quoted(name))
  const lenders = borrowed.map(({ name }) => quoted(name))
  return {
    forward: [
      'type filter hook forward priority filter; policy accept;',
      `oifname ${ours} goto with_sandbox`,
      `iifname ${ours} goto with_sandbox`,
      `iifname ${terms.anyTunnel} goto only_replies`,
      ...anyOf('meta nfproto ipv4 iifname', lenders, 'goto not_a_router'),
    ],
    with_sandbox: [
      'ct state invalid drop',
      'ct state related accept',
      `iifname != ${ours} ip saddr ${subnet} drop`,
      `ct direction original oifname ${ours} goto to_sandbox`,
      `ct direction reply iifname ${ours} goto to_sandbox`,
      'ct state { new, established } goto to_outside',
      'drop',
    ],
    to_sandbox: toSandbox(terms),
    private_only: [`${CLIENT} ${IPV4.privateRanges} accept`, 'goto refuse'],
    ...toOutside(terms),
    only_replies: [...REPLIES, 'drop'],
    not_a_router: [
      // A second Croft on this machine needs these two.
      'ct direction reply accept',
      'ct status dnat accept',
      // With br_netfilter, what a bridge merely switches comes through here as well.
      ...bridges.map((bridge) => `iifname ${bridge} oifname ${bridge} accept`),
      'drop',
    ],
  }
}

function toSandbox(terms: Terms): string[] {
  const pairs = terms.sandboxes.flatMap(({ slot, peers }) =>
    peers.map((peer) => `${terms.address(slot)} . ${terms.address(peer)}`),
  )
  const cutOff = addressesOf(terms, ({ lan, internet }) => !lan || !internet)
  return [
    ...anyOf(`${CLIENT} . ${ANSWERER}`, pairs, 'accept'),
    ...anyOf(CLIENT, cutOff, 'goto refuse'),
    ...terms.forwards.filter(({ restricted }) => !restricted).flatMap(admit),
    `iifname ${terms.ours} goto refuse`,
    'ct status dnat goto refuse',
    'drop',
  ]
}

function admit({ doors, port, count, to }: Forward): string[] {
  const matches = askedForPorts(port, count).map((one) => `${ANSWERER} ${to.address} ${one}`)
  const byLink = (links: (door: Door) => string[]): string[] =>
    doors.flatMap((door) => links(door).map((link) => `${quoted(link)} . ${door.address}`))
  const addresses = (isPublic: boolean): string[] =>
    doors.filter((door) => door.public === isPublic).map(({ address }) => address)
  const barred = byLink((door) => door.barred)
  const privateOn = byLink((door) => door.privateOn)
  return matches.flatMap((match) => [
    ...anyOf(`${match} iifname . ${ASKED_FOR}`, barred, 'goto refuse'),
    ...anyOf(`${match} iifname . ${ASKED_FOR}`, privateOn, 'goto private_only'),
    ...anyOf(`${match} ${ASKED_FOR}`, addresses(true), 'accept'),
    ...anyOf(`${match} ${ASKED_FOR}`, addresses(false), 'goto private_only'),
  ])
}

function toOutside(terms: Terms): Chains {
  const withoutLan = addressesOf(terms, ({ lan }) => !lan)
  const withoutInternet = addressesOf(terms, ({ internet }) => !internet)
  return {
    to_outside: [
      // A port of the host that Docker, say, passes on to a container is still the host's.
      'ct status dnat goto refuse',
      // So is the container itself, which the host's own firewall does not keep from our links.
      ...anyOf('oifname', terms.containerBridges.map(quoted), 'goto refuse'),
      // Cloud machines keep their credentials on a link-local address.
      `${ASKED_FOR} 169.254.0.0/16 goto refuse`,
      ...anyOf(CLIENT, withoutLan, 'jump without_lan'),
      ...anyOf(CLIENT, withoutInternet, 'jump without_internet'),
    ],
    without_lan: [
      `${ASKED_FOR} ${IPV4.privateRanges} goto refuse`,
      ...terms.publicNeighbours.map((network) => `${ASKED_FOR} ${network} goto refuse`),
    ],
    without_internet: [
      `${ASKED_FOR} != ${IPV4.privateRanges} goto refuse`,
      // A VPN's provider has proxies and name servers on private addresses.
      `oifname ${terms.anyTunnel} goto refuse`,
      `iifname ${terms.anyTunnel} goto refuse`,
      // The LAN's router passes any name on, and with it whatever the name spells.
      ...[DNS_PORT, DNS_OVER_TLS_PORT]
        .flatMap((port) => askedForPorts(port, 1))
        .map((match) => `${match} goto refuse`),
    ],
  }
}

function addressesOf(terms: Terms, isWanted: (sandbox: Reach) => boolean): string[] {
  return terms.sandboxes.filter(isWanted).map(({ slot }) => terms.address(slot))
}
