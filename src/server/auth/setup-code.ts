import { hash, timingSafeEqual } from 'node:crypto'
import { groupedCode, plainCode } from './typed-code.ts'

/** 60 random bits, to be read off a console. */
export function newSetupCode(): string {
  return groupedCode(3)
}

export function matchesSetupCode(typed: string, code: string): boolean {
  return timingSafeEqual(digest(typed), digest(code))
}

function digest(code: string): Buffer {
  return hash('sha256', plainCode(code), 'buffer')
}
