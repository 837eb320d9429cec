import { CroftError } from '../error.ts'
import { t } from './messages.ts'

/** Where a target is, as far as an address can tell. */
export type TargetAddress =
  | { type: 'folder'; path: string }
  | { type: 'sftp'; host: string; port: number; user: string; path: string }
  /** Without an endpoint, the address left it open. */
  | { type: 's3'; endpoint: string | null; bucket: string; path: string }
  | { type: 'smb'; host: string; port: number; user: string; share: string; path: string }

export interface ParsedAddress {
  address: TargetAddress
  /** What stood between the scheme and `@`, if anything. */
  user: string | null
  credential: string | null
}

export const DEFAULT_PORTS = { sftp: 22, smb: 445 }

/** `user:password@host:port/path`. The password may hold `@`, and the path `#` or `?`. */
const URL_REST = /^(?:([^/:]*)(?::([^/]*))?@)?(\[[^\]/]+\]|[^/:@[\]]+)(?::(\d{0,5}))?(\/.*)?$/

/** As scp and restic write it: `user@host:path`. */
const SCP = /^(?:([^/:]+)@)?(\[[^\]/]+\]|[^/:@[\]]+):(.*)$/

/** Reads a path or a URL. No error repeats the text, which may hold a password. */
export function parseTargetAddress(typed: string): ParsedAddress {
  const text = typed.trim()
  const [, scheme = '', rest = ''] = /^([a-z][a-z\d+]*):(.*)$/is.exec(text) ?? []
  switch (scheme.toLowerCase()) {
    case 'sftp':
    case 'ssh':
      return rest.startsWith('//') ? sftpUrl(rest.slice(2)) : scpStyle(rest)
    case 's3':
      return s3(rest)
    case 'smb':
    case 'cifs':
      return smb(urlParts(rest.replace(/^\/\//, '')))
    case 'file':
      return folder(decode(rest.replace(/^\/\/(localhost)?(?=\/)/, '')))
    case '':
      if (text.startsWith('\\\\')) return smb(urlParts(text.slice(2).replaceAll('\\', '/')))
      return /^[^/]+@[^/]+:/.test(text) ? scpStyle(text) : folder(text)
    default:
      throw refusal('address.unknown')
  }
}

/** The URL or path that people know a target by. `parseTargetAddress` reads it back. */
export function formatTargetAddress(address: TargetAddress): string {
  if (address.type === 'folder') return address.path
  const below = (...parts: string[]) => parts.filter(Boolean).join('/').replaceAll('%', '%25')
  if (address.type === 's3') {
    return `s3:${address.endpoint ?? '/'}/${below(address.bucket, address.path)}`
  }
  const { type, user, path } = address
  const host = address.host.includes(':') ? `[${address.host}]` : address.host
  const port = address.port === DEFAULT_PORTS[type] ? '' : `:${address.port}`
  const server = `${type}://${user.replace(/[%/:]/g, encodeURIComponent)}@${host}${port}`
  if (address.type === 'smb') return `${server}/${below(address.share, path)}`
  return `${server}/${path.startsWith('/') ? below(path.slice(1)) : below('~', path)}`
}

function folder(path: string): ParsedAddress {
  if (path === '') throw refusal('address.unknown')
  return { address: { type: 'folder', path }, user: null, credential: null }
}

function sftpUrl(text: string): ParsedAddress {
  const { host, port, path, user, credential } = urlParts(text)
  if (!user) throw refusal('address.no-user')
  const place = fromHome(path.replace(/^\/(?=~(\/|$))/, '').replace(/^\/+/, '/'))
  const address = {
    type: 'sftp',
    host,
    port: port ?? DEFAULT_PORTS.sftp,
    user,
    path: place,
  } as const
  return { address, user, credential }
}

function scpStyle(text: string): ParsedAddress {
  const [, user, host, path = ''] = SCP.exec(text) ?? []
  if (!host) throw refusal('address.malformed')
  if (!user) throw refusal('address.no-user')
  // In `user@host:2222/backups`, 2222 would be a folder, which is hardly what was meant.
  if (/^\d+(:?\/|$)/.test(path)) throw refusal('address.port')
  const address = { host: bare(host), port: DEFAULT_PORTS.sftp, user, path: fromHome(path) }
  return { address: { type: 'sftp', ...address }, user, credential: null }
}

/** `s3://bucket/path`, or as restic has it, `s3:https://host/bucket/path` and `s3:host/bucket/path`. */
function s3(text: string): ParsedAddress {
  const [start = '', scheme = 'https'] = /^(?:(https?):)?\/\//i.exec(text) ?? []
  const { host, port, path, user, credential } = urlParts(text.slice(start.length))
  const namesBucket = start === '//' && port === null
  const [bucket, ...folders] = namesOf(namesBucket ? `${host}/${path}` : path)
  if (!bucket) throw refusal('address.no-bucket')
  const server = `${host.includes(':') ? `[${host}]` : host}${port === null ? '' : `:${port}`}`
  const endpoint = namesBucket ? null : `${scheme.toLowerCase()}://${server}`
  return { address: { type: 's3', endpoint, bucket, path: folders.join('/') }, user, credential }
}

function smb({ host, port, path, user, credential }: ReturnType<typeof urlParts>): ParsedAddress {
  const [share, ...folders] = namesOf(path)
  if (!share) throw refusal('address.no-share')
  // URLs put a semicolon after the domain, and Windows a backslash.
  const account = user?.replace(';', '\\') ?? 'guest'
  const address = { host, port: port ?? DEFAULT_PORTS.smb, share, path: folders.join('/') }
  return { address: { type: 'smb', ...address, user: account }, user, credential }
}

function urlParts(text: string) {
  const [, user, credential, host, port, path = ''] = URL_REST.exec(text) ?? []
  if (!host) throw refusal('address.malformed')
  return {
    user: user ? decode(user) : null,
    credential: credential ? decode(credential) : null,
    host: bare(host),
    port: port ? Number(port) : null,
    path: decode(path),
  }
}

/** A percent sign that begins no escape stands for itself. */
function decode(text: string): string {
  try {
    return decodeURIComponent(text)
  } catch {
    return text
  }
}

const bare = (host: string): string => host.replace(/^\[(.*)\]$/, '$1')

const namesOf = (path: string): string[] => path.split('/').filter(Boolean)

const fromHome = (path: string): string => path.replace(/^~(\/+|$)/, '').replace(/(?<=.)\/+$/, '')

function refusal(key: Parameters<typeof t>[0]): CroftError {
  return new CroftError('ParseUrl', t(key))
}
