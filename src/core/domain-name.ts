import { t } from './domain-messages.ts'

const MAX_LENGTH = 253
const LABEL = '[a-z0-9](?:[a-z0-9-]{0,61}[a-z0-9])?'
const NAME = new RegExp(`^(?:${LABEL}\\.)+(?=[a-z])${LABEL}$`)
/** Names that Croft, or every machine, resolves by itself. */
const RESERVED = /\.(startos|embassy|local|localhost)$/

const INVISIBLE = /[\u00ad\u200b\u200e\u200f\u2060\ufeff]/g
const WRAPPING = /^[\s"'<“„‘«]+|[\s"'>”“’»]+$/g

/** Whether this is a domain as it is stored, and one that an owner can give to a service. */
export function isDomain(name: string): boolean {
  return name.length <= MAX_LENGTH && NAME.test(name) && !RESERVED.test(name)
}

/** Finds the domain in what someone has typed or pasted, or says why there is none. */
export function readDomain(text: string): { domain: string } | { problem: string } {
  const pasted = text.replace(INVISIBLE, '').replace(WRAPPING, '')
  // Two domains, or two lines, must not pass for the first of them.
  if (/[\s\p{Cc}]/u.test(pasted)) return { problem: t('domain.invalid') }
  const host = pasted.replace(/^(?:[a-z][a-z0-9+.-]*:)?\/\//i, '').replace(/[/?#].*/, '')

  if (/^(?:\d+\.){3}\d+\.?(?::\d+)?$|^\[|^[\da-f]*:[\da-f]*:/i.test(host)) {
    return { problem: t('domain.ip') }
  }
  if (host.includes('*')) return { problem: t('domain.wildcard') }
  if (/:\d+$/.test(host)) return { problem: t('domain.port') }

  const domain = toAscii(host).replace(/\.$/, '')
  const ending = RESERVED.exec(domain)?.[0]
  if (ending) return { problem: t('domain.reserved', { ending }) }
  return isDomain(domain) ? { domain } : { problem: t('domain.invalid') }
}

/** As a browser spells it. What cannot be converted is returned as it is, to be refused. */
function toAscii(host: string): string {
  if (/^[ -~]*$/.test(host) || /[@:\\%]/.test(host)) return host.toLowerCase()
  try {
    return new URL(`https://${host}`).hostname
  } catch {
    return host
  }
}
