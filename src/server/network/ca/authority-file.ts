import {
  createPrivateKey,
  generateKeyPairSync,
  randomBytes,
  X509Certificate,
  type KeyObject,
} from 'node:crypto'
import { readFile } from 'node:fs/promises'
import { z } from 'zod'
import { writeFileAtomic } from '../../../core/atomic-file.ts'
import { CroftError, hasErrno } from '../../../core/error.ts'
import { issueCertificate, type Party } from './certificate.ts'
import { t } from './messages.ts'

// A board without a battery may make its CA before it has learned the date.
const VALID_FROM = new Date('2026-01-01T00:00:00Z')
const VALID_YEARS = 20

const Signer = z.object({ commonName: z.string(), certificate: z.string(), key: z.string() })
type Signer = z.output<typeof Signer>

const AuthorityFile = z.object({
  version: z.literal(1),
  root: Signer,
  intermediate: Signer,
})
export type AuthorityFile = z.output<typeof AuthorityFile>

/** Makes the CA if there is none. A damaged one is never replaced, since devices trust it. */
export async function loadAuthority(path: string): Promise<AuthorityFile> {
  try {
    return parseAuthority(JSON.parse(await readFile(path, 'utf8')))
  } catch (cause) {
    if (!hasErrno(cause, 'ENOENT')) {
      throw new CroftError('OpenSsl', t('ca.unreadable', { path }), { cause })
    }
  }
  const authority = createAuthority()
  await writeAuthority(path, authority)
  return authority
}

export function writeAuthority(path: string, authority: AuthorityFile): Promise<void> {
  return writeFileAtomic(path, JSON.stringify(authority, null, 2))
}

export function exportKey(key: KeyObject): string {
  return key.export({ type: 'pkcs8', format: 'pem' }).toString()
}

export function parseAuthority(value: unknown): AuthorityFile {
  const authority = AuthorityFile.parse(value)
  const root = new X509Certificate(authority.root.certificate)
  for (const { certificate, key } of [authority.root, authority.intermediate]) {
    const parsed = new X509Certificate(certificate)
    if (!parsed.verify(root.publicKey) || !parsed.checkPrivateKey(createPrivateKey(key))) {
      throw new Error('The keys and certificates do not belong together')
    }
  }
  return authority
}

function createAuthority(): AuthorityFile {
  // Browsers confuse roots of the same name, and one person may have several servers.
  const suffix = randomBytes(4).toString('hex')
  const root = newParty(`Croft Root CA ${suffix}`)
  const notAfter = new Date(Math.max(Date.now(), VALID_FROM.getTime()))
  notAfter.setUTCFullYear(notAfter.getUTCFullYear() + VALID_YEARS)

  const signer = (subject: Party, depth: 0 | 1): Signer => ({
    commonName: subject.commonName,
    certificate: issueCertificate({
      subject,
      issuer: root,
      notBefore: VALID_FROM,
      notAfter,
      role: { depth },
    }),
    key: exportKey(subject.privateKey),
  })
  return {
    version: 1,
    root: signer(root, 1),
    intermediate: signer(newParty(`Croft Intermediate CA ${suffix}`), 0),
  }
}

function newParty(commonName: string): Party {
  return { commonName, privateKey: generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey }
}
