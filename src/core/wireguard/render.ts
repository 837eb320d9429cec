import { isIP } from 'node:net'
import { CroftError } from '../error.ts'
import type { WireguardConfig, WireguardPeer } from './config.ts'
import { t } from './messages.ts'
import { endpointText } from './values.ts'

/** Keys, addresses, host names and numbers need no more, and none of it can end a line. */
const PLAIN = /^[\w+/=.:[\]-]+$/
/** To `wg`, a key of zeroes is none. Left unsaid, an earlier key would stay. */
const NO_KEY = Buffer.alloc(32).toString('base64')

type Settings = Record<string, string | number | null | string[]>

/** A file for wg-quick and the WireGuard apps. Each of `comments` becomes one line at its top. */
export function renderWgQuick(config: WireguardConfig, comments: readonly string[] = []): string {
  const heading = comments.map((text) => `# ${text.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, ' ')}\n`)
  const own = section('Interface', {
    PrivateKey: config.privateKey,
    Address: config.addresses,
    DNS: config.dns,
    MTU: config.mtu,
    ListenPort: config.listenPort,
  })
  return heading.join('') + [own, ...config.peers.map(peerSection)].join('\n')
}

/** For `wg setconf`. An endpoint's host name is left out: `wg` would wait minutes to resolve it. */
export function renderSetconf(config: WireguardConfig, fwmark: number | null = null): string {
  const own = section('Interface', {
    PrivateKey: config.privateKey,
    ListenPort: config.listenPort,
    FwMark: fwmark,
  })
  const peers = config.peers.map((peer) =>
    peerSection({
      ...peer,
      presharedKey: peer.presharedKey ?? NO_KEY,
      endpoint: peer.endpoint && isIP(peer.endpoint.host) !== 0 ? peer.endpoint : null,
      keepalive: peer.keepalive ?? 0,
    }),
  )
  return [own, ...peers].join('\n')
}

function peerSection(peer: WireguardPeer): string {
  return section('Peer', {
    PublicKey: peer.publicKey,
    PresharedKey: peer.presharedKey,
    AllowedIPs: peer.allowedIps,
    Endpoint: peer.endpoint && endpointText(peer.endpoint),
    PersistentKeepalive: peer.keepalive,
  })
}

function section(kind: string, settings: Settings): string {
  const lines = Object.entries(settings).flatMap(([name, setting]) => {
    const values = [setting ?? []].flat().map(String)
    if (!values.every((value) => PLAIN.test(value))) {
      throw new CroftError('InvalidRequest', t('wireguard.unwritable', { name }))
    }
    return values.length === 0 ? [] : `${name} = ${values.join(', ')}\n`
  })
  return `[${kind}]\n${lines.join('')}`
}
