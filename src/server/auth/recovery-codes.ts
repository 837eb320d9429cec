import { hash } from 'node:crypto'
import { groupedCode, plainCode } from './typed-code.ts'

export const RECOVERY_CODES = 10

/** Each has 80 random bits, which is why a fast hash is enough to store it. */
export function newRecoveryCodes(): string[] {
  return Array.from({ length: RECOVERY_CODES }, () => groupedCode(4))
}

export function hashRecoveryCode(typed: string): string {
  // Base 32 has neither 0 nor 1, so these are letters that were misread on paper.
  return hash('sha256', plainCode(typed).replaceAll('0', 'O').replaceAll('1', 'I'))
}
