import { z } from 'zod'
import { CroftError } from '../../../core/error.ts'
import { readProblems } from '../../../core/forms/problems.ts'
import { Guid } from '../../../core/ids.ts'
import { t } from '../messages.ts'
import { MAX_ERROR_LENGTH, type AgentMessage } from '../protocol.ts'

/** Arrays and objects within one another, in an effect's arguments or a procedure's result. */
export const MAX_NESTING = 64

const MAX_NAME_LENGTH = 64

const id = z.int().nonnegative()

const Message = z.discriminatedUnion('type', [
  z.object({ type: z.literal('hello'), protocol: z.int() }),
  z.object({
    type: z.literal('effect'),
    id,
    name: z.string().max(MAX_NAME_LENGTH),
    args: z.unknown(),
    eventId: Guid.nullable(),
    callback: z.boolean(),
  }),
  z.object({ type: z.literal('drop'), id }),
  z.object({ type: z.literal('result'), id, value: z.unknown().default(null) }),
  z.object({
    type: z.literal('failure'),
    id,
    message: z.string().transform((text) => text.slice(0, MAX_ERROR_LENGTH)),
    problems: z.unknown().transform(readProblems).optional(),
  }),
])

/** Returns null for a line that is not a message. Payloads still need `checkPayload`. */
export function parseMessage(frame: string): AgentMessage | null {
  try {
    return Message.parse(JSON.parse(frame))
  } catch {
    return null
  }
}

/** Refuses JSON that would overflow the stack of code that walks it, or change a prototype. */
export function checkPayload(value: unknown, depth = 1): void {
  if (typeof value !== 'object' || value === null) return
  if (depth > MAX_NESTING) {
    throw new CroftError('InvalidRequest', t('agent.too-deep', { limit: MAX_NESTING }))
  }
  if (Object.hasOwn(value, '__proto__')) {
    throw new CroftError('InvalidRequest', t('agent.forbidden-key'))
  }
  for (const member of Object.values(value)) checkPayload(member, depth + 1)
}
