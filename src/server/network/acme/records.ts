import {
  createPrivateKey,
  createPublicKey,
  generateKeyPairSync,
  hash,
  X509Certificate,
} from 'node:crypto'
import { mkdir, readdir, readFile, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { z } from 'zod'
import { writeFileAtomic } from '../../../core/atomic-file.ts'
import { hasErrno } from '../../../core/error.ts'
import type { Issued } from './protocol.ts'
import { certificatesIn } from './providers.ts'

const RECORD_FILE = 'record.json'

/** Times are in milliseconds since 1970. */
const Certificate = z.object({
  provider: z.string(),
  chain: z.string(),
  key: z.string(),
  obtainedAt: z.number(),
  notBefore: z.number(),
  notAfter: z.number(),
})
export type Certificate = z.output<typeof Certificate>

/** The orders that have failed since the last one that did not. */
const Failure = z.object({
  /** A digest of what they were placed with. Other settings are tried at once. */
  settings: z.string(),
  count: z.int(),
  at: z.number(),
  next: z.number(),
  error: z.string(),
  /** What the owner has been notified of. */
  told: z.enum(['nothing', 'failure', 'expiry']),
})
export type Failure = z.output<typeof Failure>

const DomainRecord = z.object({ certificate: Certificate.nullable(), failure: Failure.nullable() })
export type DomainRecord = z.output<typeof DomainRecord>

export interface Account {
  /** PEM. */
  key: string
  thumbprint: string
}

/** Null for anything but a chain for this name and key, since HAProxy would reject its config. */
export function checked(
  fqdn: string,
  issued: Issued,
): (Issued & Pick<Certificate, 'notBefore' | 'notAfter'>) | null {
  try {
    const chain = certificatesIn(issued.chain)
    const leaf = new X509Certificate(chain)
    const key = createPrivateKey(issued.key)
    if (!leaf.checkHost(fqdn) || !leaf.checkPrivateKey(key)) return null
    const [notBefore, notAfter] = [leaf.validFromDate.getTime(), leaf.validToDate.getTime()]
    return {
      chain,
      key: key.export({ type: 'pkcs8', format: 'pem' }).toString(),
      notBefore,
      notAfter,
    }
  } catch {
    return null
  }
}

/** `<data>/acme`. All of it can be had again from the provider, so what is damaged counts as absent. */
export class Records {
  readonly #directory: string

  constructor(directory: string) {
    this.#directory = directory
  }

  /** The one key with which the server has an account at each provider. */
  async account(): Promise<Account> {
    const file = join(this.#directory, 'account.pem')
    const stored = accountOf(await readIfThere(file))
    if (stored) return stored
    const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' })
    await mkdir(this.#directory, { recursive: true, mode: 0o700 })
    await writeFileAtomic(file, privateKey.export({ type: 'pkcs8', format: 'pem' }))
    return this.account()
  }

  async read(fqdn: string): Promise<DomainRecord> {
    try {
      const json = await readFile(join(this.#folderOf(fqdn), RECORD_FILE), 'utf8')
      const { certificate, failure } = DomainRecord.parse(JSON.parse(json))
      const sound = certificate && checked(fqdn, certificate)
      return { certificate: sound && { ...certificate, ...sound }, failure }
    } catch {
      return { certificate: null, failure: null }
    }
  }

  async write(fqdn: string, record: DomainRecord): Promise<void> {
    await mkdir(this.#folderOf(fqdn), { recursive: true, mode: 0o700 })
    await writeFileAtomic(join(this.#folderOf(fqdn), RECORD_FILE), JSON.stringify(record))
  }

  /** A removed domain's record stays while it is of use, since providers limit repeated orders. */
  async prune(isInUse: (fqdn: string) => boolean): Promise<void> {
    for (const fqdn of await readdir(join(this.#directory, 'domains'))) {
      if (isInUse(fqdn)) continue
      const { certificate, failure } = await this.read(fqdn)
      if (Math.max(certificate?.notAfter ?? 0, failure?.next ?? 0) > Date.now()) continue
      await rm(this.#folderOf(fqdn), { recursive: true, force: true })
    }
  }

  /** A folder, because the longest names leave no room for an extension. */
  #folderOf(fqdn: string): string {
    return join(this.#directory, 'domains', fqdn)
  }
}

async function readIfThere(file: string): Promise<string> {
  try {
    return await readFile(file, 'utf8')
  } catch (error) {
    if (hasErrno(error, 'ENOENT')) return ''
    throw error
  }
}

function accountOf(key: string): Account | null {
  try {
    createPrivateKey(key)
    const { crv, kty, x, y } = createPublicKey(key).export({ format: 'jwk' })
    if (kty !== 'EC') return null
    // RFC 7638 has the members in this order.
    return { key, thumbprint: hash('sha256', JSON.stringify({ crv, kty, x, y }), 'base64url') }
  } catch {
    return null
  }
}
