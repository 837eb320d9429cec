import { createECDH, createPrivateKey, hkdfSync, randomBytes, type KeyObject } from 'node:crypto'
import { readFile } from 'node:fs/promises'
import { writeFileAtomic } from '../../../core/atomic-file.ts'
import { hasErrno } from '../../../core/error.ts'

export type KeyAlgorithm = 'ecdsa' | 'ed25519'

const SECRET_SIZE = 32
const P256_ORDER = 0xffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551n

/** What precedes the seed in an Ed25519 key's PKCS #8 form (RFC 8410). */
const ED25519_PREFIX = Buffer.from('302e020100300506032b657004220420', 'hex')

/** What one holder's keys derive from. Made on first use, and again if it has been cut short. */
export async function loadSecret(path: string): Promise<Buffer> {
  const stored = await readSecret(path)
  if (stored) return stored
  const secret = randomBytes(SECRET_SIZE)
  await writeFileAtomic(path, secret)
  return secret
}

export async function readSecret(path: string): Promise<Buffer | null> {
  try {
    const stored = await readFile(path)
    return stored.length === SECRET_SIZE ? stored : null
  } catch (error) {
    if (hasErrno(error, 'ENOENT')) return null
    throw error
  }
}

/**
 * A package asks for a certificate and for its key in separate calls. Deriving the key makes the
 * two match whatever happens in between: a restart, a renewal or an eviction from the cache.
 */
export function deriveLeafKey(secret: Buffer, label: string, algorithm: KeyAlgorithm): KeyObject {
  const derive = (length: number): Buffer =>
    Buffer.from(hkdfSync('sha256', secret, '', `${algorithm} ${label}`, length))
  return algorithm === 'ed25519' ? ed25519Key(derive(32)) : p256Key(derive(48))
}

function ed25519Key(seed: Buffer): KeyObject {
  const key = Buffer.concat([ED25519_PREFIX, seed])
  return createPrivateKey({ key, format: 'der', type: 'pkcs8' })
}

/** `material` is longer than the order, so that reducing it leaves no usable bias. */
function p256Key(material: Buffer): KeyObject {
  const scalar = (BigInt(`0x${material.toString('hex')}`) % (P256_ORDER - 1n)) + 1n
  const d = Buffer.from(scalar.toString(16).padStart(64, '0'), 'hex')
  const curve = createECDH('prime256v1')
  curve.setPrivateKey(d)
  const point = curve.getPublicKey()
  const key = {
    kty: 'EC',
    crv: 'P-256',
    d: d.toString('base64url'),
    x: point.subarray(1, 33).toString('base64url'),
    y: point.subarray(33).toString('base64url'),
  }
  return createPrivateKey({ key, format: 'jwk' })
}
