// The DNS of a test's internet, by UDP and TCP. It knows only the names that it is given.
import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { createServer, isIPv4 } from 'node:net'
import packet from 'dns-packet'
import { framed, messagesOf } from '../../src/server/network/dns/stream.ts'
import { offer } from '../network/support/remote.ts'

const NO_SUCH_NAME = 3

const zone = new Map<string, string[]>()
const asked: { name: string; from: string }[] = []

function answer(message: Buffer, from: string): Buffer {
  const { id, questions = [] } = packet.decode(message)
  const { name, type } = questions[0]!
  asked.push({ name, from })
  const addresses = zone.get(name.toLowerCase())
  const answers = (addresses ?? [])
    .map((data) => ({ type: isIPv4(data) ? ('A' as const) : ('AAAA' as const), name, data }))
    .filter((record) => record.type === type)
  const flags = packet.RECURSION_AVAILABLE | (addresses ? 0 : NO_SUCH_NAME)
  return packet.encode({ type: 'response', id, flags, questions, answers })
}

const nameServer = {
  async listen(address: string) {
    const udp = createSocket('udp4', (message, from) =>
      udp.send(answer(message, from.address), from.port, from.address),
    )
    const tcp = createServer(async (socket) => {
      try {
        for await (const message of messagesOf(socket)) {
          socket.write(framed(answer(message, socket.remoteAddress!)))
        }
      } catch {
        socket.destroy()
      }
    })
    await once(udp.bind(53, address), 'listening')
    await once(tcp.listen(53, address), 'listening')
  },

  /** Without addresses, the name no longer exists. */
  set(name: string, ...addresses: string[]) {
    if (addresses.length > 0) zone.set(name, addresses)
    else zone.delete(name)
  },

  /** Every question so far, with the address that it came from. */
  asked: () => asked,
}

export type NameServer = typeof nameServer
offer(nameServer)
