import { argon2, randomBytes, timingSafeEqual } from 'node:crypto'
import { promisify } from 'node:util'
import { z } from 'zod'
import { CroftError } from '../../core/error.ts'
import { t } from './messages.ts'

const MIN_PASSWORD_LENGTH = 8
const MAX_PASSWORD_LENGTH = 1024

export const Password = z.string().max(MAX_PASSWORD_LENGTH)

export const NewPassword = Password.min(MIN_PASSWORD_LENGTH, {
  error: () => t('auth.password-too-short', { length: MIN_PASSWORD_LENGTH }),
})

interface Cost {
  /** KiB. */
  memory: number
  passes: number
  parallelism: number
}

/** RFC 9106's choice for machines with little memory. Each hash records its own cost. */
const COST: Cost = { memory: 64 * 1024, passes: 3, parallelism: 4 }

const PHC = /^\$argon2id\$v=19\$m=(\d+),t=(\d+),p=(\d+)\$([\w+/]+)\$([\w+/]+)$/

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16)
  const tag = await derive(password, salt, COST, 32)
  const cost = `m=${String(COST.memory)},t=${String(COST.passes)},p=${String(COST.parallelism)}`
  return `$argon2id$v=19$${cost}$${unpadded(salt)}$${unpadded(tag)}`
}

export async function verifyPassword(
  password: string,
  hash: string,
  croft = 'croft',
): Promise<boolean> {
  const [, memory, passes, parallelism, salt, tag] = PHC.exec(hash) ?? []
  if (!salt || !tag)
    throw new CroftError('PasswordHashGeneration', t('auth.damaged-hash', { croft }))
  const cost = { memory: Number(memory), passes: Number(passes), parallelism: Number(parallelism) }
  const expected = Buffer.from(tag, 'base64')
  const actual = await derive(password, Buffer.from(salt, 'base64'), cost, expected.length)
  return timingSafeEqual(actual, expected)
}

function derive(password: string, nonce: Buffer, cost: Cost, tagLength: number): Promise<Buffer> {
  // Keyboards differ in whether they send "é" as one code point or two.
  const message = password.normalize('NFKC')
  return promisify(argon2)('argon2id', { message, nonce, tagLength, ...cost })
}

function unpadded(bytes: Buffer): string {
  return bytes.toString('base64').replace(/=+$/, '')
}
