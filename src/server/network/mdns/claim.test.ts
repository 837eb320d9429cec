import packet from 'dns-packet'
import * as fc from 'fast-check'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { Claim, type Sender } from './claim.ts'
import { announcement, goodbye, probe } from './packets.ts'

const NAME = 'attic.local'
const OWN = '192.168.1.10'
const NEIGHBOUR = '192.168.1.20'

beforeEach(() => {
  vi.useFakeTimers()
  vi.spyOn(Math, 'random').mockReturnValue(0)
})
afterEach(() => void vi.useRealTimers())

const naming = (...addresses: string[]) => ({ name: NAME, addresses })
const query = (type = 'A', answers: packet.Answer[] = []) =>
  packet.encode({ type: 'query', id: 9, questions: [{ name: NAME, type: type as 'A' }], answers })

function claiming({ addresses = [OWN], conflicts = 0 } = {}) {
  const machine = [...addresses, '2001:db8::10']
  const sent: packet.Packet[] = []
  const replies: packet.Packet[] = []
  const onTaken = vi.fn()
  const claim = new Claim({
    ...{ name: NAME, addresses, conflicts, onTaken },
    multicast: (message) => sent.push(packet.decode(message)),
    machineAddresses: () => machine,
  })
  return {
    ...{ claim, machine, sent, replies, onTaken },
    hear(message: Buffer, from: Partial<Sender> = {}) {
      const reply = (answer: Buffer) => replies.push(packet.decode(answer))
      claim.receive(message, {
        address: NEIGHBOUR,
        isLegacy: false,
        isDirect: false,
        reply,
        ...from,
      })
    },
    /** What was multicast since the last call, up to so many milliseconds from now. */
    after(time: number) {
      vi.advanceTimersByTime(time)
      return sent.splice(0).map(({ type }) => (type === 'query' ? 'probe' : 'answer'))
    },
  }
}

function holding(addresses = [OWN]) {
  const link = claiming({ addresses })
  link.after(10_000)
  return link
}

test('probes three times before it answers, and announces twice', () => {
  const { hear, after } = claiming()
  hear(query())
  expect(after(749)).toEqual(['probe', 'probe', 'probe'])
  expect(after(1)).toEqual(['answer'])
  expect(after(999)).toEqual([])
  expect(after(60_000)).toEqual(['answer'])
})

test('answers at once, but not twice in a second, and not with what the asker knows', () => {
  const { hear, after } = holding()
  for (let count = 0; count < 50; count++) hear(query())
  expect(after(999)).toEqual(['answer'])
  expect(after(5000)).toEqual(['answer'])
  hear(query('A', [{ type: 'A', name: NAME, ttl: 60, data: OWN }]))
  expect(after(5000)).toEqual([])
  hear(query('A', [{ type: 'A', name: NAME, ttl: 59, data: OWN }]))
  expect(after(0)).toEqual(['answer'])
})

test('answers a question that asks for a unicast reply, and says that it has no IPv6 address', () => {
  const { hear, sent } = holding()
  const message = query('AAAA')
  message.writeUInt16BE(0x8001, message.length - 2)
  hear(message)
  expect(sent).toMatchObject([
    {
      answers: [{ type: 'A', data: OWN, ttl: 120, flush: true }],
      additionals: [{ type: 'NSEC', data: { nextDomain: NAME, rrtypes: ['A'] } }],
    },
  ])
})

test('answers an ordinary resolver as DNS would', () => {
  const { hear, sent, replies } = holding([OWN, 'fd00::10'])
  hear(query('AAAA'), { isLegacy: true })
  expect(sent).toEqual([])
  expect(replies).toMatchObject([
    {
      id: 9,
      questions: [{ name: NAME, class: 'IN' }],
      answers: [{ data: 'fd00::10', ttl: 10, flush: false }],
    },
  ])
})

test('defends its name against a probe, and gives it up only to a rival that insists', () => {
  const { hear, after, onTaken } = holding()
  hear(probe(naming(NEIGHBOUR)))
  hear(probe(naming(NEIGHBOUR)))
  expect(after(250)).toEqual(['answer', 'answer'])
  hear(announcement(naming(NEIGHBOUR)))
  expect(after(750)).toEqual(['probe', 'probe', 'probe', 'answer'])
  expect(onTaken).not.toHaveBeenCalled()

  hear(announcement(naming(NEIGHBOUR)))
  expect(after(0)).toEqual(['probe'])
  hear(announcement(naming(NEIGHBOUR)))
  expect(onTaken).toHaveBeenCalledOnce()
  expect(after(60_000)).toEqual([])
})

test.each([
  ['192.168.1.9', ['probe', 'probe', 'answer']],
  ['192.168.1.200', []],
])('of two that probe at once, the later address goes on: against %s', (rival, next) => {
  const { hear, after } = claiming()
  after(0)
  hear(probe(naming(rival)), { address: rival })
  expect(after(999)).toEqual(next)
})

test('sees no rival in its own machine, its own records, a goodbye or another name', () => {
  const { hear, after, onTaken } = claiming()
  hear(announcement(naming('fe80::1')), { address: OWN })
  hear(announcement(naming(OWN, '2001:db8::10')))
  hear(announcement(naming(NEIGHBOUR)), { isLegacy: true })
  hear(goodbye(naming(NEIGHBOUR)))
  hear(announcement({ name: 'attic-2.local', addresses: [NEIGHBOUR] }))
  expect(after(10_000)).toContain('answer')
  expect(onTaken).not.toHaveBeenCalled()
  hear(probe(naming('192.168.1.200')), { address: OWN })
  expect(after(10_000)).toEqual([])
})

test('never says an address that the machine has lost, which would make Avahi rename itself', () => {
  const { hear, machine, sent } = holding([OWN, 'fd00::10'])
  machine.shift()
  hear(query())
  expect(sent).toMatchObject([{ answers: [{ data: 'fd00::10' }] }])
})

test('slows down after many conflicts, and says goodbye only to a name that it held', () => {
  const { claim, after } = claiming({ conflicts: 15 })
  expect(after(4999)).toEqual([])
  expect(claim.end()).toBeNull()
  expect(packet.decode(holding().claim.end()!).answers).toMatchObject([{ data: OWN, ttl: 0 }])
})

test('no damaged message throws', async () => {
  const { hear } = holding()
  const samples = fc.constantFrom(
    query(),
    probe(naming(NEIGHBOUR)),
    announcement(naming('fd00::2')),
  )
  const property = fc.property(
    samples,
    fc.nat(),
    fc.nat(255),
    fc.nat(80),
    (sample, at, byte, end) => {
      const message = Buffer.from(sample)
      message[at % message.length] = byte
      for (const isLegacy of [true, false]) {
        expect(() => hear(message.subarray(0, end), { isLegacy })).not.toThrow()
      }
    },
  )
  await fc.assert(property, { numRuns: 1000 })
})
