import { isIP, isIPv4, isIPv6, SocketAddress } from 'node:net'
import { domainToASCII } from 'node:url'
import type { WireguardPeer } from './config.ts'

/* Each of these reads one value of a WireGuard file, and gives null for what is none. */

type Endpoint = NonNullable<WireguardPeer['endpoint']>

const HOST_NAME = /^(?=.{1,253}$)([a-z0-9_-]{1,63}\.)*[a-z][a-z0-9_-]{0,62}$/

/** Spelt as the kernel spells it. */
export function readIp(text: string): string | null {
  if (isIP(text) === 0 || text.includes('%')) return null
  return new SocketAddress({ address: text, family: isIPv4(text) ? 'ipv4' : 'ipv6' }).address
}

/** As `ip/prefix`. Without a prefix, it is the one address. */
export function readNetwork(text: string): string | null {
  const [, first = '', digits] = /^([^/]+)(?:\/(\d+))?$/.exec(text) ?? []
  const ip = readIp(first)
  if (ip === null) return null
  const bits = isIPv4(ip) ? 32 : 128
  const prefix = digits === undefined ? bits : readNumber(digits, 0, bits)
  return prefix === null ? null : `${ip}/${prefix}`
}

export function readNumber(text: string, least: number, most: number): number | null {
  const number = /^\d{1,5}$/.test(text) ? Number(text) : NaN
  return number >= least && number <= most ? number : null
}

export function readHostName(text: string): string | null {
  if (!/^[\p{L}\p{N}._-]+$/u.test(text)) return null
  const name = domainToASCII(text).replace(/\.$/, '')
  return HOST_NAME.test(name) ? name : null
}

export function readEndpoint(text: string): Endpoint | null {
  const [, bracketed, plain = '', digits = ''] = /^(?:\[(.+)\]|([^:]+)):(\d+)$/.exec(text) ?? []
  const host = bracketed === undefined ? (readIp(plain) ?? readHostName(plain)) : readIp(bracketed)
  const port = readNumber(digits, 1, 65535)
  return host === null || port === null ? null : { host, port }
}

export function endpointText({ host, port }: Endpoint): string {
  return isIPv6(host) ? `[${host}]:${port}` : `${host}:${port}`
}
