import { isIPv4 } from 'node:net'
import packet from 'dns-packet'
import type { State } from '../../state/model.ts'
import { gatewayAddress, packageAddress } from '../subnet.ts'
import { addressesForSandboxes } from './private-names.ts'

export const RCODE = { ok: 0, malformed: 1, failed: 2, noSuchName: 3, notImplemented: 4 } as const

const HEADER_SIZE = 12
const OPCODE = 0x7800
const LOCAL_ZONES = ['startos', 'embassy']

/** The addresses of a local name, null if there is none, or undefined for a name of the internet. */
export type Lookup = (name: string) => string | string[] | null | undefined

export type Decision =
  | { kind: 'ignore' }
  | { kind: 'answer'; answer: Buffer }
  /** `failure` is the answer if no upstream gives one. */
  | { kind: 'forward'; failure: Buffer }

export function lookUp(state: State, name: string): ReturnType<Lookup> {
  const [zone = '', id] = name.toLowerCase().split('.').reverse()
  if (!LOCAL_ZONES.includes(zone)) return addressesForSandboxes(state, name)
  return id === undefined ? gatewayAddress(state.private.network.subnet) : packageAddress(state, id)
}

/** What to do with a message from a client, which may be anything. */
export function decide(message: Buffer, lookup: Lookup): Decision {
  // Answering an answer could start a loop.
  if (message.length < HEADER_SIZE || isAnswer(message)) return { kind: 'ignore' }
  const refuse = (rcode: number): Decision => ({ kind: 'answer', answer: reply(message, rcode) })
  if (message.readUInt16BE(2) & OPCODE) return refuse(RCODE.notImplemented)

  const question = questionOf(message)
  if (!question) return refuse(RCODE.malformed)
  const address = lookup(question.name)
  if (address === undefined) {
    return { kind: 'forward', failure: reply(message, RCODE.failed, question) }
  }

  const { name, type } = question
  const answers = [address ?? []]
    .flat()
    .map((data) => ({ type: isIPv4(data) ? 'A' : 'AAAA', name, ttl: 0, data }) as const)
    .filter((answer) => [answer.type, 'ANY'].includes(type))
  const rcode = address === null ? RCODE.noSuchName : RCODE.ok
  const answer = reply(message, rcode | packet.AUTHORITATIVE_ANSWER, question, answers)
  return { kind: 'answer', answer }
}

/** Whether `message` can be the answer to `query`. */
export function answersQuery(message: Buffer, query: Buffer): boolean {
  return (
    message.length >= HEADER_SIZE &&
    isAnswer(message) &&
    message.readUInt16BE(0) === query.readUInt16BE(0)
  )
}

function isAnswer(message: Buffer): boolean {
  return (message.readUInt8(2) & 0x80) !== 0
}

/** Only the question is decoded. What follows it is for the upstream to judge. */
function questionOf(message: Buffer): packet.Question | undefined {
  if (message.readUInt16BE(4) !== 1) return undefined
  const questionOnly = Buffer.from(message).fill(0, 6, HEADER_SIZE)
  try {
    return packet.decode(questionOnly).questions?.[0]
  } catch {
    return undefined
  }
}

function reply(
  query: Buffer,
  flags: number,
  question?: packet.Question,
  answers: packet.Answer[] = [],
): Buffer {
  const echoed = query.readUInt16BE(2) & (OPCODE | packet.RECURSION_DESIRED)
  return packet.encode({
    type: 'response',
    id: query.readUInt16BE(0),
    flags: flags | echoed | packet.RECURSION_AVAILABLE,
    questions: question ? [question] : [],
    answers,
  })
}
