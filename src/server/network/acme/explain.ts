import { t } from './messages.ts'
import type { OrderProblem } from './protocol.ts'

const MAX_DETAIL = 500

/** The cause and the remedy in the user's language, and then the provider's own words. */
export function explain(fqdn: string, url: string, { type, detail }: OrderProblem): string {
  const said = detail.replace(/\p{Cc}+/gu, ' ').slice(0, MAX_DETAIL)
  return `${adviceOn(type, { fqdn, provider: new URL(url).host })}${said && ` (${said})`}`
}

function adviceOn(type: string, names: { fqdn: string; provider: string }): string {
  switch (type) {
    case 'dns':
      return t('acme.failed-dns', names)
    case 'connection':
      return t('acme.failed-connection', names)
    case 'unauthorized':
    case 'incorrectResponse':
    case 'tls':
      return t('acme.failed-other-server', names)
    case 'rateLimited':
      return t('acme.failed-rate-limit', names)
    case 'caa':
      return t('acme.failed-caa', names)
    case 'rejectedIdentifier':
      return t('acme.failed-name', names)
    case 'invalidContact':
    case 'unsupportedContact':
      return t('acme.failed-contact', names)
    case 'externalAccountRequired':
      return t('acme.failed-external-account', names)
    case 'unreachable':
      return t('acme.failed-unreachable', names)
    case 'untrusted':
      return t('acme.failed-untrusted', names)
    case 'noDirectory':
      return t('acme.failed-no-directory', names)
    default:
      return t('acme.failed', names)
  }
}
