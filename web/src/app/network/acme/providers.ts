import type { PublicState } from '#src/client/index'
import { t } from './messages.ts'

export const LETS_ENCRYPT = 'https://acme-v02.api.letsencrypt.org/directory'
export const LETS_ENCRYPT_STAGING = 'https://acme-staging-v02.api.letsencrypt.org/directory'

export function providerName(url: string): string {
  if (url === LETS_ENCRYPT) return 'Let’s Encrypt'
  if (url === LETS_ENCRYPT_STAGING) return t('acme.staging')
  return URL.parse(url)?.host ?? url
}

/** The domains, of the server and of every service, whose certificates come from `url`. */
export function domainsOf(
  { serverInfo, packageData }: Pick<PublicState, 'serverInfo' | 'packageData'>,
  url: string,
): string[] {
  const hosts = Object.values(packageData).flatMap((entry) => Object.values(entry.hosts))
  const domains = [serverInfo.network.host, ...hosts]
    .flatMap(({ publicDomains }) => Object.entries(publicDomains))
    .filter(([, { acme }]) => acme === url)
  return [...new Set(domains.map(([fqdn]) => fqdn))]
}

/** As people type them: one or several, apart by commas or spaces. */
export function contactsIn(text: string): string[] {
  return text.split(/[\s,;]+/).filter((it) => it !== '')
}

export function contactText(contact: string[]): string {
  return contact.map((it) => it.replace(/^mailto:/, '')).join(', ')
}
