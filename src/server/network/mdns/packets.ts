import { isIPv4 } from 'node:net'
import packet from 'dns-packet'
import { addressBytes } from '../ca/names.ts'
import { canonicalName } from '../names.ts'

/** In seconds. The second is for resolvers that know nothing of mDNS, and so hear no goodbye. */
const TTL = 120
const LEGACY_TTL = 10

const OPCODE_AND_RCODE = 0x780f
/** dns-packet does not take off the bit by which a question asks for a unicast reply. */
const INTERNET = ['IN', 'ANY', 'UNKNOWN_32769', 'UNKNOWN_33023']

/** What is said of the machine on one link. */
export interface Naming {
  name: string
  addresses: string[]
}

/** What a message has to do with one name. */
export type Heard =
  | { kind: 'response'; addresses: string[] }
  | { kind: 'probe'; addresses: string[] }
  | { kind: 'query'; id: number; questions: packet.Question[]; known: string[] }

/** Null for a message that is broken, or is about other names. */
export function hear(message: Buffer, name: string): Heard | null {
  const decoded = decode(message, name)
  if (!decoded) return null
  const { id = 0, answers = [], authorities = [], additionals = [] } = decoded
  const addressesIn = (records: packet.Answer[], leastTtl: number): string[] =>
    records.flatMap((record) =>
      (record.type === 'A' || record.type === 'AAAA') &&
      record.name.toLowerCase() === name &&
      (record.ttl ?? 0) >= leastTtl
        ? canonicalName(record.data)
        : [],
    )
  if (decoded.type === 'response') {
    return { kind: 'response', addresses: addressesIn([...answers, ...additionals], 1) }
  }

  const questions = (decoded.questions ?? [])
    .filter((one) => one.name.toLowerCase() === name && INTERNET.includes(one.class ?? ''))
    .map((one) => ({ name: one.name, type: one.type }))
  if (questions.length === 0) return null
  const proposed = addressesIn(authorities, 0)
  if (proposed.length > 0) return { kind: 'probe', addresses: proposed }
  return { kind: 'query', id, questions, known: addressesIn(answers, TTL / 2) }
}

function decode(message: Buffer, name: string): packet.Packet | null {
  // A LAN is full of talk about printers and speakers, which is not worth decoding.
  const label = name.replace(/\..*/, '')
  if (!message.toString('latin1').toLowerCase().includes(label)) return null
  try {
    return message.readUInt16BE(2) & OPCODE_AND_RCODE ? null : packet.decode(message)
  } catch {
    return null
  }
}

/** Whether the asker has listed all that it would be told (RFC 6762, 7.1). */
export function isKnown({ addresses }: Naming, query: Heard & { kind: 'query' }): boolean {
  return query.questions.every((question) => {
    const asked = addresses.filter((address) => isAsked(address, question))
    return asked.length > 0 && asked.every((address) => query.known.includes(address))
  })
}

/** Of two machines that probe at once, the one with the later records goes on (8.2). */
export function losesTo(ours: string[], theirs: string[]): boolean {
  const sorted = (addresses: string[]): Buffer =>
    Buffer.concat(
      addresses
        .map((one) => Buffer.concat([Buffer.of(isIPv4(one) ? 1 : 28), addressBytes(one)]))
        .toSorted((a, b) => a.compare(b)),
    )
  return sorted(ours).compare(sorted(theirs)) < 0
}

/** It asks for no unicast reply, which another responder on this machine might receive (15.1). */
export function probe(naming: Naming): Buffer {
  const questions = [{ name: naming.name, type: 'ANY' as packet.RecordType }]
  return packet.encode({ type: 'query', questions, authorities: recordsOf(naming, TTL, false) })
}

/** The few records that there are answer every question, and NSEC says that there are no more. */
export function announcement(naming: Naming, id = 0): Buffer {
  return response({
    id,
    answers: recordsOf(naming, TTL, true),
    additionals: [nsec(naming, TTL, true)],
  })
}

export function goodbye(naming: Naming): Buffer {
  return response({ answers: recordsOf(naming, 0, false) })
}

/** An ordinary DNS answer, for a query that did not come from port 5353 (6.7). */
export function legacyAnswer(naming: Naming, { id, questions }: Heard & { kind: 'query' }): Buffer {
  const addresses = naming.addresses.filter((one) => questions.some((asked) => isAsked(one, asked)))
  return response({
    id,
    // Repeating them all would let a small query draw a large answer.
    questions: questions.slice(0, 2),
    answers: recordsOf({ ...naming, addresses }, LEGACY_TTL, false),
    additionals: addresses.length === 0 ? [nsec(naming, LEGACY_TTL, false)] : [],
  })
}

function response(sections: packet.Packet): Buffer {
  return packet.encode({ type: 'response', flags: packet.AUTHORITATIVE_ANSWER, ...sections })
}

function recordsOf({ name, addresses }: Naming, ttl: number, flush: boolean): packet.Answer[] {
  return addresses.map((data) => ({ type: typeOf(data), name, ttl, flush, data }))
}

function nsec({ name, addresses }: Naming, ttl: number, flush: boolean): packet.Answer {
  const rrtypes = [...new Set(addresses.map(typeOf))]
  return { type: 'NSEC', name, ttl, flush, data: { nextDomain: name, rrtypes } }
}

function isAsked(address: string, { type }: packet.Question): boolean {
  return [typeOf(address), 'ANY'].includes(type)
}

function typeOf(address: string): 'A' | 'AAAA' {
  return isIPv4(address) ? 'A' : 'AAAA'
}
