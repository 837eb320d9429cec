import type { Params, PublicState } from '#src/client/index'
import { t } from './messages.ts'

export type StoredAccount = PublicState['serverInfo']['smtp']

export type Security = NonNullable<StoredAccount>['security']

/** A mail account as it stands in the form. */
export interface Draft {
  host: string
  port: string
  security: Security
  from: string
  username: string
  password: string
}

const USUAL_PORTS: Record<Security, string> = { starttls: '587', tls: '465' }
const MAX_PORT = 65_535

export function draftOf(stored: StoredAccount): Draft {
  const { host = '', port, security = 'starttls', from = '', username = '' } = stored ?? {}
  return {
    host,
    port: String(port ?? USUAL_PORTS[security]),
    security,
    from,
    username,
    password: '',
  }
}

/** A port that the owner has not chosen follows the encryption. */
export function withSecurity(draft: Draft, security: Security): Draft {
  const isUsual = draft.port === '' || draft.port === USUAL_PORTS[draft.security]
  return { ...draft, security, port: isUsual ? USUAL_PORTS[security] : draft.port }
}

/** Whether the stored password is for this account. The server makes the same check. */
export function hasStoredPassword(draft: Draft, stored: StoredAccount): boolean {
  return (
    stored?.host.toLowerCase() === draft.host.trim().toLowerCase() &&
    stored.port === Number(draft.port) &&
    stored.username === draft.username.trim() &&
    stored.username !== ''
  )
}

/** What to send for a draft. It throws the first thing that is missing, in the form's words. */
export function settingsOf(draft: Draft, stored: StoredAccount): Params<'server.set-smtp'> {
  const [host, from, username] = [draft.host.trim(), draft.from.trim(), draft.username.trim()]
  const port = Number(draft.port)
  if (!/^[^\s/@]+$/.test(host) || /^[^:]*:\d*$/.test(host)) throw new Error(t('mail.bad-host'))
  if (!Number.isInteger(port) || port < 1 || port > MAX_PORT) throw new Error(t('mail.bad-port'))
  if (!from.includes('@')) throw new Error(t('mail.bad-sender'))

  const account = { host, port, security: draft.security, from, username }
  if (draft.password !== '') return { ...account, password: draft.password }
  if (hasStoredPassword(draft, stored)) return { ...account, keepPassword: true }
  if (username === '') return account
  throw new Error(t('mail.password-missing'))
}
