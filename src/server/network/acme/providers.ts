import { X509Certificate } from 'node:crypto'
import { z } from 'zod'
import { CroftError } from '../../../core/error.ts'
import { own } from '../../../core/own.ts'
import type { State } from '../../state/model.ts'
import { allHosts } from '../hosts.ts'
import type { AcmeProvider } from '../state.ts'
import { t } from './messages.ts'

const MAX_PROVIDERS = 8
const PEM_CERTIFICATE = /-----BEGIN CERTIFICATE-----([^-]+)-----END CERTIFICATE-----/g

const WELL_KNOWN: Record<string, string> = {
  letsencrypt: 'https://acme-v02.api.letsencrypt.org/directory',
  'letsencrypt-staging': 'https://acme-staging-v02.api.letsencrypt.org/directory',
}

/** The URL of a directory, in one spelling. */
export const ProviderUrl = z
  .string()
  .trim()
  .max(2048)
  .transform((text) => own(WELL_KNOWN, text.toLowerCase()) ?? URL.parse(text)?.href ?? '')
  .refine((href) => /^https:\/\/[^/@]+\/[^#]*$/.test(href), { error: () => t('acme.bad-provider') })

/** A mail address, with or without its scheme. */
export const Contact = z
  .string()
  .trim()
  .max(320)
  .transform((text) => text.replace(/^mailto:/i, ''))
  .refine((address) => z.email().safeParse(address).success, { error: () => t('acme.bad-contact') })
  .transform((address) => `mailto:${address}`)

/** Only the certificates are kept, so a key that was pasted along never reaches the state. */
export const CaCertificate = z
  .string()
  .max(32 * 1024)
  .transform(certificatesIn)
  .refine((pem) => pem !== '', { error: () => t('acme.bad-ca') })

/** The certificates in a text and nothing else, or nothing if one is damaged. */
export function certificatesIn(text: string): string {
  try {
    const blocks = Array.from(text.matchAll(PEM_CERTIFICATE), ([, base64 = '']) => base64)
    return blocks
      .map((block) => new X509Certificate(Buffer.from(block, 'base64')).toString())
      .join('')
  } catch {
    return ''
  }
}

export function setProvider(draft: State, url: string, provider: AcmeProvider): void {
  const { acme } = draft.public.serverInfo.network
  if (new Set([...Object.keys(acme), url]).size > MAX_PROVIDERS) {
    throw new CroftError('InvalidRequest', t('acme.too-many', { limit: MAX_PROVIDERS }))
  }
  acme[url] = provider
}

/** Its domains go back to the local CA. */
export function removeProvider(draft: State, url: string): void {
  const { acme } = draft.public.serverInfo.network
  if (!own(acme, url)) {
    const known = Object.keys(acme).join(', ') || '–'
    throw new CroftError('NotFound', t('acme.no-such-provider', { url, known }))
  }
  delete acme[url]
  for (const domain of allHosts(draft).flatMap(({ host }) => Object.values(host.publicDomains))) {
    if (domain.acme === url) domain.acme = null
  }
}
