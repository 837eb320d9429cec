import { awayPage } from './away-page.ts'
import type { Settings, Site } from './config.ts'
import { gateLines } from './gate.ts'
import type { Listener, ServiceTarget, UpstreamTls } from './plan.ts'
import { redirectLines } from './redirect.ts'
import { HOST, hostWord, word, type AddFile } from './syntax.ts'

type Target = Listener['target']

/** HAProxy can only pick from a list, so agreeing to whatever a client offers means these. */
const OTHER_PROTOCOLS = [
  'dot',
  'ftp',
  'imap',
  'irc',
  'managesieve',
  'mqtt',
  'nntp',
  'pop3',
  'postgresql',
  'stun.turn',
  'xmpp-client',
  'xmpp-server',
]

/** A list that starts empty, and that the daemon adds to in running workers. */
export const CLOSED_BACKENDS = 'closed.acl'
export const IF_CLOSED = `if { be_name -m str -f ${CLOSED_BACKENDS} }`

/** Many servers read `_` in a header's name as `-`. */
const CLIENT_CLAIMS = "'^(forwarded|x[-_]forwarded([-_].*)?|x[-_]real[-_]ip)$'"

export function isHttp(target: Target): boolean {
  return target.kind !== 'service' || target.forwardedHeaders || target.gate !== null
}

/** For ALPN, the most preferred first. */
export function offeredProtocols({ target, domain }: Listener): string[] {
  if (target.kind !== 'service') return ['h2', 'http/1.1']
  const stated = statedProtocols(target)
  // Every SDK states this for a web page. The edge reads each request anyway, and can translate.
  const translates = domain && isHttp(target) && stated.join() === 'http/1.1'
  return translates ? ['h2', 'http/1.1'] : stated
}

/** What the service itself is taken to speak. */
function statedProtocols(target: ServiceTarget): string[] {
  if (target.alpn !== null && target.alpn !== 'reflect') return [...new Set(target.alpn.specified)]
  // Where the client's choice is passed on, h2 is for clients that speak nothing else.
  if (!isHttp(target)) return ['http/1.1', 'h2', ...OTHER_PROTOCOLS]
  return target.tls ? ['h2', 'http/1.1'] : ['http/1.1', 'h2']
}

export function backendLines(site: Site, settings: Settings, addFile: AddFile): string[] {
  const { target } = site
  const unlessClosed = `http-request deny deny_status 503 ${IF_CLOSED}`
  if (target.kind === 'redirect') return [unlessClosed, ...redirectLines(target, site.marker)]
  const servers =
    target.kind === 'api'
      ? apiLines(settings, addFile)
      : serverLines(site, target, target.tls && tlsOptions(target.tls, settings, addFile))
  if (!isHttp(target)) return [`tcp-request content reject ${IF_CLOSED}`, ...servers]

  const gate = target.kind === 'service' ? target.gate : null
  const forwarded = [
    'option forwardfor',
    `http-request add-header x-forwarded-proto ${site.tls ? 'https' : 'http'}`,
  ]
  return [
    unlessClosed,
    ...(site.public || site.domain ? hostCheck(site) : []),
    `http-request del-header ${CLIENT_CLAIMS} -m reg`,
    ...(gate ? gateLines(gate, addFile) : []),
    ...(target.kind === 'api' || target.forwardedHeaders ? forwarded : []),
    ...servers,
  ]
}

/** A service may trust the name that it is called by, as many do `localhost`. */
function hostCheck({ tls, hosts }: Listener): string[] {
  return [
    'acl own_host always_false',
    ...(tls?.names ?? hosts?.served ?? []).map(
      (name) => `acl own_host ${HOST} -m str ${hostWord(name)}`,
    ),
    'http-request return status 421 if { req.fhdr(host) -m found } !own_host',
    // HTTP/1.0 needs no Host, and can then give any name in its target.
    'http-request return status 421 if !{ req.fhdr(host) -m found } !{ url_beg / }',
  ]
}

function apiLines({ apiSocket }: Settings, addFile: AddFile): string[] {
  const page = addFile('html', awayPage())
  return [
    `http-error status 503 content-type text/html file ${page} hdr cache-control no-store`,
    `server main unix@${word(apiSocket)}`,
  ]
}

function serverLines(site: Site, target: ServiceTarget, tls: string | null): string[] {
  const address = `${word(target.address)}:${word(target.port)}`
  const protocols = site.tls ? statedProtocols(target) : []
  const forProtocol = (protocol: string, index: number, options: string): string[] => [
    `use-server alpn${index} if { ssl_fc_alpn -m str ${word(protocol)} }`,
    `server alpn${index} ${address} weight 0 ${options}`,
  ]

  if (tls === null) {
    // Without TLS nothing can be negotiated, so the service is spoken to as the client speaks.
    const h2 = isHttp(target) && protocols.includes('h2') ? forProtocol('h2', 0, 'proto h2') : []
    return [`server main ${address}`, ...h2]
  }
  if (isHttp(target)) return [`server main ${address} ${tls} alpn h2,http/1.1`]
  return [
    `server main ${address} ${tls}`,
    ...protocols.flatMap((name, index) => forProtocol(name, index, `${tls} alpn ${word(name)}`)),
  ]
}

/** No name is checked: packages certify their IP address, which HAProxy cannot compare. */
function tlsOptions({ validation }: UpstreamTls, { rootPem }: Settings, addFile: AddFile): string {
  if (validation === 'disable') return 'ssl verify none'
  return `ssl verify required ca-file ${addFile('pem', validation?.certificate ?? rootPem)}`
}
