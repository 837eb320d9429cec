import { z } from 'zod'
import { newGuid } from '../../core/ids.ts'

export const TypedCode = z.string().max(64)

/** 20 random bits a group, for people to read and type: `ABCD-EFGH-JK23`. */
export function groupedCode(groups: number): string {
  const letters = newGuid()
  return Array.from({ length: groups }, (_, at) => letters.slice(4 * at, 4 * at + 4)).join('-')
}

/** Case, spaces and dashes do not matter. */
export function plainCode(typed: string): string {
  return typed.toUpperCase().replace(/[\s\p{Dash}]/gu, '')
}
