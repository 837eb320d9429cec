import { X509Certificate } from 'node:crypto'
import { isIP, isIPv4 } from 'node:net'
import { CroftError } from '../../../core/error.ts'
import { Port } from '../../../package/abi/network.ts'
import type { CertificateAuthority } from '../ca/authority.ts'
import { isHttp } from './backend.ts'
import { renderConfig, type Settings, type Site } from './config.ts'
import { t } from './messages.ts'
import type { EdgePlan, Listener, Refusal, Tls } from './plan.ts'
import { checkBindable, type Endpoint } from './ports.ts'
import { hostNamesOf, servesNameless } from './routes.ts'
import { invalidValue, word } from './syntax.ts'

const PEM_CERTIFICATE = /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g

export interface Surroundings {
  ca: CertificateAuthority
  settings: Settings
  /** What HAProxy listens on now. */
  held: readonly Endpoint[]
}

/**
 * Finds what of a plan can be served. HAProxy takes a config whole or not at all, so whatever it
 * would reject is left out here, and one package's mistake does not hold up the others.
 */
export async function admit(
  plan: EdgePlan,
  surroundings: Surroundings,
): Promise<{ sites: Site[]; refusals: Refusal[] }> {
  const sites: Site[] = []
  const refusals: Refusal[] = []

  async function claim(address: string, site: Site): Promise<string> {
    if (!isIP(address)) throw invalidValue(address)
    address.split('%').forEach(word)
    const { port } = site
    const others = sites.filter((other) => other.port === port && other.addresses.includes(address))
    if (others.some((other) => !canShare(address, site, other))) {
      throw new CroftError('Network', t('edge.port-taken', { address, port }))
    }
    if (others.length === 0) await checkBindable({ address, port }, surroundings.held)
    return address
  }

  for (const listener of plan.listeners) {
    const refuse = (error: unknown): null => {
      refusals.push({ id: listener.id, message: CroftError.from(error).message })
      return null
    }
    if (sites.some(({ id }) => id === listener.id)) {
      refuse(invalidValue(listener.id))
      continue
    }
    const site = await prepare(listener, surroundings).catch(refuse)
    if (!site) continue
    for (const address of [...new Set(listener.addresses)].sort()) {
      if (await claim(address, site).catch(refuse)) site.addresses.push(address)
    }
    if (site.addresses.length > 0) sites.push(site)
  }
  return { sites, refusals }
}

/** All but the addresses. */
async function prepare(listener: Listener, { ca, settings }: Surroundings): Promise<Site> {
  const target = checkTarget(listener.target)
  checkPort(listener.port)
  const certificates = listener.tls ? await certificatesFor(listener.tls, ca) : []
  const marker = target.kind === 'redirect' ? await ca.marker(target.hostname) : undefined
  const site = { ...listener, addresses: [], target, certificates, marker }
  // Throws for any value that may not stand in a config.
  renderConfig([site], settings)
  return site
}

/** Host names stay out of the first, which is what a client gets that knows none of them. */
async function certificatesFor(tls: Tls, ca: CertificateAuthority): Promise<string[]> {
  if (tls.certificate) return [tls.certificate]
  const addresses = tls.names.filter((name) => isIP(name))
  const hostNames = tls.names.filter((name) => !isIP(name))
  const sets = addresses.length === 0 ? [hostNames] : [addresses, hostNames].filter((set) => set[0])
  const leaves = await Promise.all(sets.map((names) => ca.leaf(names)))
  return leaves.map(({ chain, key }) => chain.join('') + key)
}

/** Whether the edge can tell the clients of two listeners apart. */
function canShare(address: string, a: Listener, b: Listener): boolean {
  const isNamed = ({ tls, target }: Listener): boolean => tls !== null || isHttp(target)
  const isDefault = (one: Listener): boolean => !one.public && servesNameless(one, address)
  return (
    !a.tls === !b.tls &&
    [a, b].every(isNamed) &&
    ![a, b].every(isDefault) &&
    !hostNamesOf(a).some((name) => hostNamesOf(b).includes(name))
  )
}

function checkPort(port: number): void {
  if (!Port.safeParse(port).success) throw invalidValue(port)
}

function checkTarget(target: Listener['target']): Listener['target'] {
  if (target.kind !== 'service') return target
  if (!isIPv4(target.address)) throw invalidValue(target.address)
  checkPort(target.port)
  const validation = target.tls?.validation
  if (!validation || validation === 'disable') return target
  return { ...target, tls: { validation: { certificate: rewritePem(validation.certificate) } } }
}

/** HAProxy is given only what has been parsed here, and none of the text around it. */
function rewritePem(text: string): string {
  try {
    const blocks = text.match(PEM_CERTIFICATE) ?? [text]
    return blocks.map((block) => new X509Certificate(block).toString()).join('')
  } catch (cause) {
    throw new CroftError('Pem', t('edge.upstream-certificate'), { cause })
  }
}
