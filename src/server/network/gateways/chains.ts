import { anyOf, quoted, type Chains } from '../firewall/syntax.ts'
import { linkNames } from '../host/links.ts'
import { machineRules } from './machine.ts'
import { hex, isImportedId, markOf } from './numbers.ts'
import type { Detour, GatewayPlan, Tunnel } from './plan.ts'

/** Plain DNS, and DNS over TLS or QUIC. */
const ASKS_A_NAME = 'meta l4proto { tcp, udp } th dport { 53, 853 }'
/** The sizes of the IP and TCP headers. */
const HEADERS = { ipv4: 40, ipv6: 60 }

/**
 * Marks choose the route, and filters that do not rely on them check where it led. So a route or a
 * rule that is missing stops packets, and never lets them out by another way.
 */
export function gatewayChains(plan: GatewayPlan): Chains {
  if (plan.tunnels.length === 0 && plan.detours.length === 0) return {}
  return { ...marking(plan), ...confining(plan), ...leaving(plan) }
}

function marking(plan: GatewayPlan): Chains {
  const { instance, tunnels, detours, lan, machine } = plan
  const marks = tunnels.map(({ mark }) => hex(mark))
  // Without any mark, routing takes a packet for one that the firewall has not seen.
  const seen = `meta mark set ${hex(markOf(instance, 0))}`
  const addresses = detours.map(({ address }) => address)
  const asBefore = anyOf('ct mark', marks, 'meta mark set ct mark accept')
  return {
    gateway_arriving: [
      'type filter hook prerouting priority mangle; policy accept;',
      ...tunnels.flatMap(arrivalRules),
      ...asBefore.map((rule) => `iifname ${sandboxes(plan)} ${rule}`),
      ...detours.flatMap(({ link, way }) => [
        `iifname ${quoted(link)} ${seen}`,
        ...(way ? [`iifname ${quoted(link)} ${outward(lan)} meta mark set ${hex(way.mark)}`] : []),
      ]),
    ],
    gateway_translated: [
      'type filter hook prerouting priority dstnat + 1; policy accept;',
      ...anyOf('meta mark 0 ip daddr', addresses, seen),
    ],
    gateway_output: [
      'type route hook output priority mangle; policy accept;',
      // A tunnel's own packets: ours, or those of another VPN.
      'meta mark != 0 accept',
      ...asBefore,
      ...tunnels.map(
        ({ resolver, mark }) => `ip saddr ${resolver} meta mark set ${hex(mark)} accept`,
      ),
      ...(machine ? machineRules(machine) : []),
    ],
  }
}

function arrivalRules({ link, mark, inbound, mtu }: Tunnel): string[] {
  const match = `iifname ${quoted(link)}`
  return [
    ...clampRules(match, mtu),
    inbound
      ? `${match} ct direction original ct mark set ${hex(mark)}`
      : `${match} ct state != { established, related } drop`,
    // By this mark, a strict check of the reverse path finds the way back.
    `${match} meta mark set ${hex(mark)} accept`,
  ]
}

/** The kill switch. Replies are not held back: they answer at an address that is switched on. */
function confining(plan: GatewayPlan): Chains {
  const links = plan.tunnels.map(({ link }) => quoted(link))
  const ours = sandboxes(plan)
  const confine = ({ link, way, gateway }: Detour): string[] => {
    const astray = `iifname ${quoted(link)}${way ? ` oifname != ${quoted(way.link)}` : ''}`
    return [
      `${astray} ${outward(plan.lan)} goto refuse`,
      // The LAN's name server would ask the internet on the sandbox's behalf.
      ...(isImportedId(gateway)
        ? [`${astray} ct direction original ${ASKS_A_NAME} goto refuse`]
        : []),
    ]
  }
  return {
    gateway_forward: [
      'type filter hook forward priority filter - 1; policy accept;',
      `oifname ${ours} accept`,
      // Even on a machine that routes for others, a gateway is not theirs to use.
      ...anyOf(`iifname != ${ours} oifname`, links, 'drop'),
      ...plan.detours.flatMap(confine),
    ],
  }
}

function leaving(plan: GatewayPlan): Chains {
  const { tunnels } = plan
  const links = tunnels.map(({ link }) => quoted(link))
  return {
    gateway_leaving: [
      'type filter hook postrouting priority mangle; policy accept;',
      ...tunnels.map(
        ({ link, resolver }) => `ip saddr ${resolver} oifname != ${quoted(link)} drop`,
      ),
      'oifname "lo" accept',
      `oifname ${sandboxes(plan)} accept`,
      ...tunnels.flatMap(({ link, mark, mtu }) => [
        `meta mark ${hex(mark)} oifname != ${quoted(link)} drop`,
        // So that the machine's own resets and ICMP errors about a connection take its way too.
        `oifname ${quoted(link)} ct direction original ct mark set ${hex(mark)}`,
        ...clampRules(`oifname ${quoted(link)}`, mtu),
      ]),
    ],
    gateway_source: [
      'type nat hook postrouting priority 100; policy accept;',
      ...anyOf('oifname', links, 'masquerade'),
    ],
  }
}

/** The ends of a connection cannot see the tunnel's MTU, and many paths drop the ICMP that tells. */
function clampRules(match: string, mtu: number): string[] {
  return Object.entries(HEADERS).map(
    ([family, headers]) =>
      `${match} meta nfproto ${family} tcp flags & syn == syn ` +
      `tcp option maxseg size > ${mtu - headers} tcp option maxseg size set ${mtu - headers}`,
  )
}

/** Matches what a sandbox sends of its own accord to anywhere but the LAN. */
function outward(lan: string[]): string {
  return ['ct direction original', ...lan.map((network) => `ip daddr != ${network}`)].join(' ')
}

function sandboxes({ instance }: GatewayPlan): string {
  return quoted(`${linkNames(instance).prefix}*`)
}
