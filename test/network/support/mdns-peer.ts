// A device on the LAN, which hears all multicast DNS and can ask in each of its ways.
import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import packet from 'dns-packet'
import { offer } from './remote.ts'

const GROUP = '224.0.0.251'
const PORT = 5353
const SILENCE = 400

const listener = createSocket({ type: 'udp4', reuseAddr: true })
let heard: string[] = []

const describe = ({ answers = [] }: packet.Packet) =>
  answers.map((record: any) => `${record.name} ${record.ttl} ${record.data}`)

const query = (name: string, type: 'A' | 'AAAA') =>
  packet.encode({ type: 'query', id: 7, questions: [{ name, type }] })

const peer = {
  async join(address: string) {
    listener.on('message', (message) => heard.push(...describe(packet.decode(message))))
    await once(listener.bind(PORT, GROUP), 'listening')
    listener.addMembership(GROUP, address)
  },

  /** The records that were multicast since the last call, as "<name> <ttl> <address>". */
  news() {
    const records = heard
    heard = []
    return records
  },

  /** As a full resolver asks. The answer is among the news. */
  ask: (name: string) => listener.send(query(name, 'A'), PORT, GROUP),

  /** As `dig -p 5353` asks. Gives the addresses in the first answer, or "silence". */
  async resolve(name: string, { type = 'A' as 'A' | 'AAAA', to = GROUP, from = '0.0.0.0' } = {}) {
    await using socket = createSocket(to.includes(':') ? 'udp6' : 'udp4')
    await once(socket.bind(0, to.includes(':') ? '::' : from), 'listening')
    socket.send(query(name, type), PORT, to)
    return await once(socket, 'message', { signal: AbortSignal.timeout(SILENCE) }).then(
      ([message]) =>
        packet
          .decode(message)
          .answers!.map((record: any) => record.data)
          .join(),
      () => 'silence',
    )
  },
}

export type MdnsPeer = typeof peer
offer(peer)
