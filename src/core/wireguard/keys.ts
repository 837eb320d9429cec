import { createPrivateKey, createPublicKey, randomBytes } from 'node:crypto'

const KEY_SIZE = 32
/** What makes a PKCS #8 document of the bytes of an X25519 key. */
const PKCS8_HEADER = Buffer.from('302e020100300506032b656e04220420', 'hex')

export interface KeyPair {
  privateKey: string
  publicKey: string
}

export function generateKeyPair(): KeyPair {
  const bytes = randomBytes(KEY_SIZE)
  // Clamped as by `wg genkey`, so that a link reports the very key that it was given.
  bytes.writeUInt8(bytes.readUInt8(0) & 248, 0)
  bytes.writeUInt8((bytes.readUInt8(31) & 127) | 64, 31)
  const privateKey = bytes.toString('base64')
  return { privateKey, publicKey: publicKeyOf(privateKey) }
}

export function generatePresharedKey(): string {
  return randomBytes(KEY_SIZE).toString('base64')
}

export function publicKeyOf(privateKey: string): string {
  const key = Buffer.concat([PKCS8_HEADER, Buffer.from(privateKey, 'base64')])
  const publicKey = createPublicKey(createPrivateKey({ key, format: 'der', type: 'pkcs8' }))
  return publicKey.export({ format: 'der', type: 'spki' }).subarray(-KEY_SIZE).toString('base64')
}

/** Whether this is 32 bytes in base64, spelt in the one way that `wg` takes. */
export function isKey(text: string): boolean {
  return /^[A-Za-z0-9+/]{42}[AEIMQUYcgkosw048]=$/.test(text)
}
