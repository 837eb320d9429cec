import { isIP, isIPv6 } from 'node:net'
import { PRIVATE_IPV4, PRIVATE_IPV6 } from '../../../core/ip/private.ts'
import { IF_CLOSED, isHttp, offeredProtocols } from './backend.ts'
import type { Settings, Site } from './config.ts'
import type { Listener } from './plan.ts'
import { relayOf, routesOf, servesNameless, type Route } from './routes.ts'
import { digestOf, HOST, hostWord, section, word, type AddFile } from './syntax.ts'

/*
 * Each listener with TLS has a frontend, which binds the addresses that it has to itself. HAProxy
 * picks a certificate by the name alone, whoever asks, and a frontend has one mode. So on an address
 * that is shared, another frontend reads the ClientHello first, and relays the connection, still
 * encrypted, to the right one's Unix socket.
 */

export const INNER_SOCKET = /^tls-\w+\.sock$/

/** Some clients put an IP address in SNI, which names no host. Anyone's text: no backtracking. */
const HOST_NAME = "-i -m reg '^[^:a-z]*[a-z][^:]*$'"
const NOTHING = section('backend nothing from http', ['http-request return status 404'])

/** An address and port, and those who are served there: the private listeners first. */
interface Entrance {
  address: string
  port: number
  sites: Site[]
}

interface Way {
  site: Site
  route: Route
}

export function innerSocket({ id }: Listener): string {
  return `tls-${digestOf(id)}.sock`
}

export function frontendSections(
  sites: readonly Site[],
  settings: Settings,
  addFile: AddFile,
): string[] {
  const ranges = addFile('acl', `${[...PRIVATE_IPV4, ...PRIVATE_IPV6].join('\n')}\n`)
  const isPrivate = `acl private src -f ${ranges}`
  const entrances = entrancesOf(sites)
  const plain = entrances.filter(({ sites }) => !sites[0]?.tls)
  const shared = entrances.filter((one) => !plain.includes(one) && !isDirect(one))
  const direct = entrances.filter(isDirect)

  const terminating = (site: Site): string => {
    const own = direct.filter(({ sites }) => sites.includes(site))
    const lines = [...tlsBinds(site, own, settings, addFile), isPrivate, ...tlsRules(site)]
    return section(`frontend ${digestOf(site.id)} from ${modeOf(site)}`, lines)
  }
  const opening = (entrance: Entrance, mode: string, rules: string[]): string =>
    section(`frontend ${digestOf(`${entrance.address} ${entrance.port}`)} from ${mode}`, [
      bindLine(entrance),
      isPrivate,
      ...(entrance.sites.some((site) => site.public)
        ? []
        : ['tcp-request connection reject if !private']),
      ...rules,
    ])

  return [
    ...sites.filter(({ tls }) => tls).map(terminating),
    ...shared.map((entrance) => opening(entrance, 'tcp', sniRules(entrance))),
    ...new Set(shared.flatMap(routesAt).map(relaySection)),
    ...plain.map((entrance) =>
      entrance.sites.every(({ target }) => isHttp(target))
        ? opening(entrance, 'http', hostRules(entrance))
        : opening(
            entrance,
            'tcp',
            routesAt(entrance).map(({ route }) => `use_backend ${route.backend}`),
          ),
    ),
    NOTHING,
  ]
}

function entrancesOf(sites: readonly Site[]): Entrance[] {
  const entrances = new Map<string, Entrance>()
  for (const site of sites.toSorted((a, b) => Number(!!a.public) - Number(!!b.public))) {
    for (const address of site.addresses) {
      const key = `${address} ${site.port}`
      const entrance = entrances.get(key) ?? { address, port: site.port, sites: [] }
      entrance.sites.push(site)
      entrances.set(key, entrance)
    }
  }
  return [...entrances.values()]
}

/** Whether one listener's default certificate, which has only addresses, may go to any client. */
function isDirect({ address, sites: [site, ...others] }: Entrance): boolean {
  const hasAddresses = site?.tls?.names.some((name) => isIP(name))
  return others.length === 0 && !!site && !!hasAddresses && servesNameless(site, address)
}

function modeOf({ target }: Listener): string {
  return isHttp(target) ? 'http' : 'tcp'
}

/** The Unix socket is always there: an old worker may yet relay to it when a port is no longer shared. */
function tlsBinds(site: Site, own: Entrance[], { workerId }: Settings, addFile: AddFile): string[] {
  const protocols = offeredProtocols(site).map(word)
  // Since 2.8 an HTTP port offers h2 unless it is told what to offer.
  if (protocols.length === 0 && isHttp(site.target)) protocols.push('http/1.1')
  const tls = [
    'ssl',
    ...site.certificates.map((pem) => `crt ${addFile('pem', pem)}`),
    ...(protocols.length > 0 ? [`alpn ${protocols.join(',')}`] : []),
  ].join(' ')
  const owner = workerId === null ? 'mode 600' : `mode 600 uid ${workerId}`
  const inner = `bind unix@${innerSocket(site)} ${owner} accept-proxy`
  return [...own.map(bindLine), inner].map((bind) => `${bind} ${tls}`)
}

/** The backend is chosen once a connection, so a request pays for none of this. */
function tlsRules(site: Site): string[] {
  const choose = ({ by, value, backend }: Route): string => {
    const condition =
      by === 'name' ? `{ ssl_fc_sni -i ${hostWord(value)} }` : `!named { dst ${rangeOf(value)} }`
    return `tcp-request session set-var(sess.backend) str(${backend}) if ${condition}`
  }
  return [
    `acl named ssl_fc_sni ${HOST_NAME}`,
    // What is relayed has no address yet, and was let in by the shared frontend.
    ...(site.public ? [] : ['tcp-request connection reject if { src -m found } !private']),
    ...routesOf(site).map(choose),
    'tcp-request session reject unless { var(sess.backend) -m found }',
    'use_backend %[var(sess.backend)]',
  ]
}

/** Names come before addresses, which take whatever is left. */
function routesAt({ address, sites }: Entrance): Way[] {
  const all = sites.flatMap((site) => routesOf(site).map((route) => ({ site, route })))
  return [
    ...all.filter(({ route }) => route.by === 'name'),
    ...all.filter(({ route }) => route.by === 'address' && route.value === address),
  ]
}

function sniRules(entrance: Entrance): string[] {
  return [
    `acl named req.ssl_sni ${HOST_NAME}`,
    'tcp-request inspect-delay 30s',
    'tcp-request content reject unless { req.ssl_hello_type 1 }',
    ...routesAt(entrance).map(({ site, route }) => {
      const asked = route.by === 'name' ? `{ req.ssl_sni -i ${hostWord(route.value)} }` : '!named'
      return `use_backend ${relayOf(route)} if ${asked}${audienceOf(site)}`
    }),
  ]
}

function relaySection({ site, route }: Way): string {
  return section(`backend ${relayOf(route)} from tcp`, [
    `tcp-request content reject ${IF_CLOSED}`,
    `server main unix@${innerSocket(site)} send-proxy-v2`,
  ])
}

function hostRules(entrance: Entrance): string[] {
  const isHost = (name: string): string => `var(txn.host) -m str ${hostWord(name)}`
  const refused = entrance.sites.flatMap(({ hosts }) => hosts?.refused ?? [])
  const use = ({ site, route }: Way): string => {
    const asked = route.by === 'name' ? `{ ${isHost(route.value)} }` : '!refused'
    return `use_backend ${route.backend} if ${asked}${audienceOf(site)}`
  }
  return [
    'acl refused always_false',
    ...refused.map((name) => `acl refused ${isHost(name)}`),
    `http-request set-var(txn.host) ${HOST}`,
    ...routesAt(entrance).map(use),
    'default_backend nothing',
  ]
}

function audienceOf(listener: Listener): string {
  return listener.public ? '' : ' private'
}

/** `transparent` lets an address be bound before the machine has it. */
function bindLine({ address, port }: Entrance): string {
  const [ip = '', link] = address.split('%')
  if (!isIPv6(ip)) return `bind ipv4@${word(ip)}:${word(port)} transparent`
  const scope = link === undefined ? '' : ` interface ${word(link)}`
  return `bind ipv6@${word(ip)}:${word(port)} transparent v6only${scope}`
}

function rangeOf(address: string): string {
  const ip = word(address.replace(/%.*/s, ''))
  return ip === '0.0.0.0' || ip === '::' ? `${ip}/0` : ip
}
