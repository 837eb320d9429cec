import {
  createHash,
  createHmac,
  createPrivateKey,
  hash,
  X509Certificate,
  type KeyObject,
} from 'node:crypto'
import { mkdir, rm } from 'node:fs/promises'
import { join } from 'node:path'
import pLimit from 'p-limit'
import { writeFileAtomic } from '../../../core/atomic-file.ts'
import { PackageId } from '../../../core/ids.ts'
import { exportKey, loadAuthority, writeAuthority, type AuthorityFile } from './authority-file.ts'
import { issueCertificate } from './certificate.ts'
import { LeafCache } from './leaf-cache.ts'
import { deriveLeafKey, loadSecret, readSecret, type KeyAlgorithm } from './leaf-key.ts'
import { normaliseNames } from './names.ts'

export type { KeyAlgorithm }

const FILE = 'authority.json'
const DAY = 24 * 60 * 60 * 1000
/** Within what every browser accepts of a private CA. */
const LEAF_LIFETIME = 397 * DAY
const RENEW_BEFORE = 90 * DAY
/** For clients whose clock is behind. */
const BACKDATE = DAY
const MAX_COMMON_NAME = 64
const CACHED_FOR_EDGE = 1024
const CACHED_PER_PACKAGE = 32

export interface Leaf {
  /** PEM: the leaf, the intermediate and the root. */
  chain: [leaf: string, intermediate: string, root: string]
  /** PEM, PKCS #8. */
  key: string
  /** From then on, `leaf()` gives a new certificate for the same key. Milliseconds since 1970. */
  renewAt: number
}

/** The server's own CA. A device that trusts its root trusts the server and all its services. */
export class CertificateAuthority {
  readonly #directory: string
  #stored: AuthorityFile
  /** One at a time, so that callers who ask together are given the same answer. */
  readonly #enqueue = pLimit(1)

  private constructor(directory: string, stored: AuthorityFile) {
    this.#directory = directory
    this.#stored = stored
  }

  static async open({ directory }: { directory: string }): Promise<CertificateAuthority> {
    await mkdir(directory, { recursive: true, mode: 0o700 })
    const stored = await loadAuthority(join(directory, FILE))
    return new CertificateAuthority(directory, stored)
  }

  get rootPem(): string {
    return this.#stored.root.certificate
  }

  /** With its private keys, for a backup. */
  get stored(): AuthorityFile {
    return this.#stored
  }

  /** Signs as `next` from now on. The present CA is kept in a file, since devices may trust it. */
  replace(next: AuthorityFile): Promise<void> {
    return this.#enqueue(async () => {
      if (next.root.certificate === this.rootPem) return
      const kept = `${FILE}.replaced-${hash('sha256', this.rootPem).slice(0, 8)}`
      await writeAuthority(join(this.#directory, kept), this.#stored)
      await writeAuthority(join(this.#directory, FILE), next)
      this.#stored = next
    })
  }

  /** What a package's keys derive from. Null if it has never asked for one. */
  secretOf(holder: string): Promise<Buffer | null> {
    return readSecret(join(this.#folderOf(holder), 'secret'))
  }

  /** Gives a package the keys that it had elsewhere, unless it has been given some here. */
  adoptSecret(holder: string, secret: Buffer): Promise<void> {
    return this.#enqueue(async () => {
      if (await this.secretOf(holder)) return
      await mkdir(this.#folderOf(holder), { recursive: true, mode: 0o700 })
      await writeFileAtomic(join(this.#folderOf(holder), 'secret'), secret)
    })
  }

  /**
   * A holder always gets the same key for a set of names, whatever their order or spelling, and
   * never another holder's. `holder` is a package's id; without one, the key is the edge's.
   */
  leaf(
    names: readonly string[],
    algorithm: KeyAlgorithm = 'ecdsa',
    holder?: string,
  ): Promise<Leaf> {
    return this.#enqueue(() => this.#leaf(normaliseNames(names), algorithm, holder))
  }

  /** A value for a name that no other server has, not even one restored from this one's backup. */
  marker(name: string): Promise<string> {
    return this.#enqueue(async () => {
      const folder = this.#folderOf(undefined)
      await mkdir(folder, { recursive: true, mode: 0o700 })
      const secret = await loadSecret(join(folder, 'secret'))
      return createHmac('sha256', secret).update(`marker ${name}`).digest('hex')
    })
  }

  /** A package that takes this id later gets other keys. */
  forget(holder: string): Promise<void> {
    return this.#enqueue(() => rm(this.#folderOf(holder), { recursive: true, force: true }))
  }

  #folderOf(holder: string | undefined): string {
    if (holder === undefined) return join(this.#directory, 'edge')
    return join(this.#directory, 'packages', PackageId.parse(holder))
  }

  async #leaf(names: string[], algorithm: KeyAlgorithm, holder?: string): Promise<Leaf> {
    const folder = this.#folderOf(holder)
    const leaves = join(folder, 'leaves')
    await mkdir(leaves, { recursive: true, mode: 0o700 })
    const cache = new LeafCache(leaves, holder === undefined ? CACHED_FOR_EDGE : CACHED_PER_PACKAGE)

    const digest = createHash('sha256').update(names.join(' ')).digest('hex')
    const key = deriveLeafKey(await loadSecret(join(folder, 'secret')), digest, algorithm)
    const label = `${algorithm}-${digest}`
    let certificate = await cache.get(label)
    if (!certificate?.checkPrivateKey(key) || !this.#isUsable(certificate)) {
      certificate = this.#issue(names, key)
      await cache.put(label, certificate)
    }
    return {
      chain: [certificate.toString(), this.#stored.intermediate.certificate, this.rootPem],
      key: exportKey(key),
      renewAt: renewalTime(certificate),
    }
  }

  /** The clock may have been wrong when it was issued, and the CA may have been another. */
  #isUsable(certificate: X509Certificate): boolean {
    const now = Date.now()
    const current = certificate.validFromDate.getTime() <= now && now < renewalTime(certificate)
    const issuer = new X509Certificate(this.#stored.intermediate.certificate)
    return current && certificate.verify(issuer.publicKey)
  }

  #issue(names: string[], privateKey: KeyObject): X509Certificate {
    const commonName = names.find((name) => name.length <= MAX_COMMON_NAME) ?? 'Croft service'
    const start = Date.now() - BACKDATE
    const { intermediate } = this.#stored
    const pem = issueCertificate({
      subject: { commonName, privateKey },
      issuer: {
        commonName: intermediate.commonName,
        privateKey: createPrivateKey(intermediate.key),
      },
      notBefore: new Date(start),
      notAfter: new Date(start + LEAF_LIFETIME),
      role: { names },
    })
    return new X509Certificate(pem)
  }
}

function renewalTime(certificate: X509Certificate): number {
  return certificate.validToDate.getTime() - RENEW_BEFORE
}
