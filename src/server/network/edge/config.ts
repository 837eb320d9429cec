import { backendLines, CLOSED_BACKENDS, isHttp } from './backend.ts'
import { frontendSections } from './frontends.ts'
import type { Listener } from './plan.ts'
import { routesOf } from './routes.ts'
import { digestOf, section, type AddFile } from './syntax.ts'
import type { Threads } from './threads.ts'

export const CONFIG_FILE = 'haproxy.cfg'

/** A listener that is ready to be served. */
export interface Site extends Listener {
  /** PEM, each a chain and its key. SNI chooses among them, and the first is the default. */
  certificates: string[]
  /** For a redirect: what it answers the domain check with, and no other server would. */
  marker?: string
}

export interface Settings {
  /** The user and group that workers run as, in a chroot. Null if the daemon is not root. */
  workerId: number | null
  threads: Threads
  /** The name of the API's socket in HAProxy's working directory. */
  apiSocket: string
  rootPem: string
}

export interface Config {
  /** Changes whenever any of the files does. A worker reports it as its description. */
  digest: string
  /** By name: the config and what it refers to. */
  files: Map<string, string>
}

/**
 * The only text that reaches the config is checked in `syntax.ts`. Certificates and realms go into files
 * named by their content, and ids and credentials appear as digests.
 */
export function renderConfig(sites: readonly Site[], settings: Settings): Config {
  const files = new Map([[CLOSED_BACKENDS, '']])
  const addFile: AddFile = (extension, content) => {
    const name = `${digestOf(content)}.${extension}`
    files.set(name, content)
    return name
  }
  const backends = sites.flatMap((site) => {
    const lines = backendLines(site, settings, addFile)
    const mode = isHttp(site.target) ? 'http' : 'tcp'
    return routesOf(site).map(({ backend }) => section(`backend ${backend} from ${mode}`, lines))
  })
  const proxies = [...frontendSections(sites, settings, addFile), ...backends]
  const render = (description: string): string =>
    [globalSection(settings, description), HTTP_DEFAULTS, TCP_DEFAULTS, ...proxies].join('\n')

  const digest = digestOf(render(''))
  files.set(CONFIG_FILE, render(digest))
  return { digest, files }
}

function globalSection({ workerId, threads }: Settings, description: string): string {
  const confinement = workerId === null ? [] : ['chroot .', `uid ${workerId}`, `gid ${workerId}`]
  return section('global', [
    `description ${description}`,
    'default-path config',
    ...confinement,
    `nbthread ${threads.count}`,
    ...(threads.processors ?? []).map((processor, index) => `cpu-map 1/${index + 1} ${processor}`),
    // HAProxy sizes its tables by the limit on descriptors, which may be a billion.
    'fd-hard-limit 20000',
    'tune.bufsize 32768',
    'tune.ssl.cachesize 2000',
    'tune.h2.initial-window-size 524288',
    // Browsers then open WebSockets over HTTP/1.1, which every service understands.
    'h2-workaround-bogus-websocket-clients',
    'ssl-load-extra-files none',
    'ssl-default-bind-options ssl-min-ver TLSv1.2',
    'ssl-default-bind-ciphers ECDHE+AESGCM:ECDHE+CHACHA20',
    'ssl-default-server-options ssl-min-ver TLSv1.2',
  ])
}

const COMMON_DEFAULTS = [
  // No one port can use up the connections of all.
  'maxconn 4096',
  'retries 3',
  'timeout connect 5s',
  'timeout client 5m',
  'timeout client-fin 30s',
  'timeout server 24h',
  // The longest that HAProxy allows. Keep-alive probes find the peers that have vanished.
  'timeout tunnel 24d',
  'option tcpka',
  'clitcpka-idle 5m',
  'srvtcpka-idle 5m',
]

const HTTP_DEFAULTS = section('defaults http', [
  'mode http',
  ...COMMON_DEFAULTS,
  'timeout http-request 30s',
  'timeout http-keep-alive 60s',
  // Otherwise a reload closes idle connections just as their clients send the next request.
  'option idle-close-on-response',
  // A service learns that its client has gone. 2.6 heeds this only if frontends inherit it too.
  'option abortonclose',
])

const TCP_DEFAULTS = section('defaults tcp', ['mode tcp', ...COMMON_DEFAULTS])
