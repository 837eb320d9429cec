import type { WireguardConfig, WireguardPeer } from './config.ts'
import { isKey, publicKeyOf } from './keys.ts'
import { t } from './messages.ts'
import { malformed, outlineOf } from './sections.ts'
import type { Outline, Section, Setting, SettingName } from './sections.ts'
import { readEndpoint, readHostName, readIp, readNetwork, readNumber } from './values.ts'

const LIMITS = { peers: 16, addresses: 8, dns: 8, allowedIps: 1024 } as const

export interface WireguardFile extends Pick<Outline, 'ignored' | 'comments'> {
  config: WireguardConfig
}

/** A kind of value. `read` gives null for a text that is none, and `error` says what one is. */
interface Kind<Value> {
  read(text: string): Value | null
  error(where: { line: number; name: string }): string
}

const KEY: Kind<string> = {
  read: (text) => (isKey(text) ? text : null),
  error: (where) => t('wireguard.bad-key', where),
}
const NETWORK: Kind<string> = {
  read: readNetwork,
  error: (where) => t('wireguard.bad-network', where),
}
const SERVER_OR_SEARCH_DOMAIN: Kind<string> = {
  read: (text) => readIp(text) ?? (text === '~.' ? text : readHostName(text.replace(/^~/, ''))),
  error: (where) => t('wireguard.bad-dns', where),
}
const ENDPOINT: Kind<WireguardPeer['endpoint']> = {
  read: readEndpoint,
  error: (where) => t('wireguard.bad-endpoint', where),
}
const between = (least: number, most: number): Kind<number> => ({
  read: (text) => readNumber(text.replace(/^off$/i, '0'), least, most),
  error: (where) => t('wireguard.bad-number', { ...where, least, most }),
})

/** Reads a file as wg-quick and the WireGuard apps do, but for what they would run. */
export function parseWireguard(text: string): WireguardFile {
  const { sections, ignored, comments } = outlineOf(text)
  const [own, second] = sections.filter(({ kind }) => kind === 'Interface')
  if (!own) throw malformed(t('wireguard.no-interface'))
  if (second) throw malformed(t('wireguard.repeated', { line: second.line, name: '[Interface]' }))

  const privateKey = required(own, 'PrivateKey', KEY)
  const config = {
    privateKey,
    addresses: list(own, 'Address', NETWORK, LIMITS.addresses),
    dns: list(own, 'DNS', SERVER_OR_SEARCH_DOMAIN, LIMITS.dns).filter((one) => readIp(one)),
    mtu: optional(own, 'MTU', between(576, 9000)),
    listenPort: unlessZero(optional(own, 'ListenPort', between(0, 65535))),
    peers: peersOf(sections, publicKeyOf(privateKey)),
  }
  return { config, ignored, comments }
}

function peersOf(sections: Section[], ownKey: string): WireguardPeer[] {
  const peers: WireguardPeer[] = []
  for (const section of sections.filter(({ kind }) => kind === 'Peer')) {
    const { line } = section
    if (peers.length === LIMITS.peers) throw tooMany(line, '[Peer]', LIMITS.peers)
    const publicKey = required(section, 'PublicKey', KEY)
    if (publicKey === ownKey || peers.some((peer) => peer.publicKey === publicKey)) {
      throw malformed(t('wireguard.same-key', { line }))
    }
    peers.push({
      publicKey,
      presharedKey: optional(section, 'PresharedKey', KEY),
      allowedIps: list(section, 'AllowedIPs', NETWORK, LIMITS.allowedIps),
      endpoint: optional(section, 'Endpoint', ENDPOINT),
      keepalive: unlessZero(optional(section, 'PersistentKeepalive', between(0, 65535))),
    })
  }
  return peers
}

function required<Value>(section: Section, name: SettingName, kind: Kind<Value>): Value {
  const value = optional(section, name, kind)
  if (value !== null) return value
  throw malformed(t('wireguard.missing', { line: section.line, section: section.kind, name }))
}

function optional<Value>(section: Section, name: SettingName, kind: Kind<Value>): Value | null {
  const [first, second] = settingsOf(section, name)
  if (second) throw malformed(t('wireguard.repeated', { line: second.line, name }))
  return first ? valueOf(first, kind) : null
}

function list(section: Section, name: SettingName, kind: Kind<string>, limit: number): string[] {
  const values = new Set<string>()
  for (const setting of settingsOf(section, name)) {
    for (const value of setting.value.match(/[^\s,]+/g) ?? []) {
      values.add(valueOf({ ...setting, value }, kind))
      if (values.size > limit) throw tooMany(setting.line, name, limit)
    }
  }
  return [...values]
}

/** Routers' exports leave the settings that they have no value for empty. */
function settingsOf({ settings }: Section, name: SettingName): Setting[] {
  return settings.filter((setting) => setting.name === name && setting.value !== '')
}

function valueOf<Value>({ name, value, line }: Setting, kind: Kind<Value>): Value {
  const result = kind.read(value)
  if (result === null) throw malformed(kind.error({ line, name }))
  return result
}

function tooMany(line: number, name: string, limit: number): Error {
  return malformed(t('wireguard.too-many', { line, name, limit }))
}

function unlessZero(number: number | null): number | null {
  return number === 0 ? null : number
}
