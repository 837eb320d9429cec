import { createSocket } from 'node:dgram'
import { on, once } from 'node:events'
import { connect, isIP, isIPv6 } from 'node:net'
import { addAbortSignal } from 'node:stream'
import type { Endpoint } from '../firewall/plan.ts'
import type { Protocol } from '../host/sockets.ts'
import { DNS_PORT } from '../ports.ts'
import { answersQuery } from './answers.ts'
import { framed, messagesOf } from './stream.ts'

/** As many as the C library uses. */
const MAX_NAMESERVERS = 3
/** How long a server has before the next one is asked as well. */
const HEAD_START = 1000
const DEADLINE = 4500

export interface Upstream extends Endpoint {
  /** The machine's address to ask from, which decides the route. */
  from?: string
}

/**
 * The servers in a resolv.conf. A stub on loopback is as good as any, since queries leave from the
 * host. One that names `self` would send them round in a circle.
 */
export function nameserversIn(resolvConf: string, self: string): Endpoint[] {
  const named = [...resolvConf.matchAll(/^nameserver[ \t]+([^\s#;]+)/gm)]
    .map(([, address = '']) => address)
    .filter((address) => isIP(address) !== 0 && address !== self)
  const addresses = named.length > 0 ? named.slice(0, MAX_NAMESERVERS) : ['127.0.0.1']
  return addresses.map((address) => ({ address, port: DNS_PORT }))
}

/** Passes a query on unchanged and returns the first answer, or null if none comes in time. */
export async function askUpstream(
  query: Buffer,
  protocol: Protocol,
  servers: readonly Upstream[],
  closed: AbortSignal,
): Promise<Buffer | null> {
  const done = new AbortController()
  const end = (): void => done.abort()
  const timers = [setTimeout(end, DEADLINE)]
  closed.addEventListener('abort', end)

  const ask = protocol === 'udp' ? askByUdp : askByTcp
  const attempts: Promise<Buffer>[] = []
  try {
    for (const server of servers) {
      if (done.signal.aborted) break
      const attempt = ask(query, server, done.signal)
      attempts.push(attempt)
      const waited = new Promise<null>((resolve) =>
        timers.push(setTimeout(resolve, HEAD_START, null)),
      )
      const answer = await Promise.race([
        Promise.any(attempts).catch(() => null),
        attempt.catch(() => null),
        waited,
      ])
      if (answer) return answer
    }
    return await Promise.any(attempts).catch(() => null)
  } finally {
    timers.forEach(clearTimeout)
    closed.removeEventListener('abort', end)
    end()
  }
}

/** A socket of its own gives each query a random port, and takes answers from that server only. */
async function askByUdp(query: Buffer, server: Upstream, signal: AbortSignal): Promise<Buffer> {
  await using socket = createSocket(isIPv6(server.address) ? 'udp6' : 'udp4')
  socket.on('error', () => undefined)
  if (server.from !== undefined) await once(socket.bind(0, server.from), 'listening', { signal })
  socket.connect(server.port, server.address)
  await once(socket, 'connect', { signal })
  const messages = on(socket, 'message', { signal }) as AsyncIterable<[Buffer]>
  socket.send(query)
  for await (const [message] of messages) if (answersQuery(message, query)) return message
  throw new Error('no answer')
}

async function askByTcp(query: Buffer, server: Upstream, signal: AbortSignal): Promise<Buffer> {
  const { address: host, port, from: localAddress } = server
  const socket = addAbortSignal(signal, connect({ host, port, localAddress }))
  socket.write(framed(query))
  for await (const message of messagesOf(socket)) if (answersQuery(message, query)) return message
  throw new Error('no answer')
}
