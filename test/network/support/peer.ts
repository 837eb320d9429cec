// Servers and clients for one namespace. A server answers "<label> <client's address>".
import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { createServer as createHttpServer } from 'node:http'
import { get } from 'node:https'
import { connect, createServer, type Socket } from 'node:net'
import { connect as connectTls } from 'node:tls'
import { text } from 'node:stream/consumers'
import packet from 'dns-packet'
import { framed, messagesOf } from '../../../src/server/network/dns/stream.ts'
import { offer } from './remote.ts'

/** Silence is the only sign of a dropped packet, so a test that expects it waits this long. */
const SILENCE = 400
const PATIENCE = 20_000

interface Options {
  expectSilence?: boolean
  from?: string
  fromPort?: number
}

const closers = new Map<number, (() => unknown)[]>()
const held = new Map<string, Socket>()
const heard: string[] = []
const accepted = new Set<Socket>()

const deadline = ({ expectSilence }: Options) =>
  AbortSignal.timeout(expectSilence ? SILENCE : PATIENCE)
const failure = (error: any): string => (error.name === 'AbortError' ? 'silence' : error.code)

async function start(port: number, address: string, server: any): Promise<void> {
  await once(server.bind ? server.bind(port, address) : server.listen(port, address), 'listening')
  closers.set(port, [...(closers.get(port) ?? []), () => server.close()])
}

async function sendUdp(message: Buffer, address: string, port: number, options: Options) {
  await using socket = createSocket('udp4')
  await once(socket.bind(options.fromPort ?? 0, options.from), 'listening')
  socket.connect(port, address)
  await once(socket, 'connect')
  socket.send(message)
  return (await once(socket, 'message', { signal: deadline(options) }))[0] as Buffer
}

const peer = {
  async listen(port: number, label: string, protocols = ['tcp', 'udp'], address = '0.0.0.0') {
    if (protocols.includes('tcp')) {
      const server = createServer((socket) => {
        accepted.add(socket.on('close', () => accepted.delete(socket)))
        socket.on('data', () => socket.write(`${label} ${socket.remoteAddress}`))
        socket.on('error', () => undefined)
      })
      await start(port, address, server)
    }
    if (protocols.includes('udp')) {
      const socket = createSocket('udp4', (message, from) => {
        heard.push(`${message} ${from.address}`)
        socket.send(`${label} ${from.address}`, from.port, from.address)
      })
      await start(port, address, socket)
    }
  },

  serveHttp: (port: number, label: string) =>
    start(
      port,
      '0.0.0.0',
      createHttpServer((request, response) =>
        response.end(`${label} ${request.headers['x-forwarded-for']}`),
      ),
    ),

  /** A name server that gives every name the address `answer`. */
  async serveDns(address: string, answer: string) {
    const reply = (message: Buffer) => {
      const { id, questions } = packet.decode(message)
      const answers = [{ type: 'A' as const, name: questions![0]!.name, data: answer }]
      return packet.encode({ type: 'response', id, questions, answers })
    }
    const udp = createSocket('udp4', (message, from) =>
      udp.send(reply(message), from.port, from.address),
    )
    const tcp = createServer((socket) => {
      socket.on('data', (frame: Buffer) => socket.write(framed(reply(frame.subarray(2)))))
      socket.on('error', () => undefined)
    })
    await start(53, address, udp)
    await start(53, address, tcp)
  },

  close(port: number) {
    for (const close of closers.get(port) ?? []) close()
    closers.delete(port)
  },

  /** The datagrams that have arrived, as "<text> <sender>". */
  heard: () => heard,

  async tcp(host: string, port: number, options: Options = {}) {
    const socket = connect({ host, port, localAddress: options.from })
    socket.write('hello')
    const answer = once(socket, 'data', { signal: deadline(options) })
    return answer.then(String, failure).finally(() => socket.destroy())
  },

  udp: (host: string, port: number, options: Options = {}) =>
    sendUdp(Buffer.from('hello'), host, port, options).then(String, failure),

  /** Whether a TCP handshake succeeds, whatever the program behind the port would then do. */
  async knock(host: string, port: number, options: Options = {}) {
    const socket = connect({ host, port, localAddress: options.from }).on('error', () => undefined)
    const connected = once(socket, 'connect', { signal: deadline(options) })
    return connected.then(() => 'open', failure).finally(() => socket.destroy())
  },

  /** Opens the connection on which `talk` goes on. With `ca`, it speaks TLS. */
  hold(
    name: string,
    host: string,
    port: number,
    { from, ca }: { from?: string; ca?: string } = {},
  ): string | Promise<string> {
    const tcp = connect({ host, port, localAddress: from }).on('error', () => undefined)
    const socket = ca ? connectTls({ socket: tcp, host, ca }).on('error', () => undefined) : tcp
    held.set(name, socket)
    return peer.talk(name, host, port)
  },

  /** Has this machine's servers speak unasked, and tells on how many connections. */
  announce() {
    for (const socket of accepted) socket.write('news')
    return accepted.size
  },

  hangUp: () => accepted.forEach((socket) => socket.destroy()),

  /** How many bytes a held connection has brought. */
  received: (name: string) => held.get(name)!.bytesRead,

  /** Exchanges a message on a connection that stays open under this name. */
  talk(name: string, host: string, port: number): string | Promise<string> {
    const socket = held.get(name) ?? connect(port, host).on('error', () => undefined)
    held.set(name, socket)
    if (socket.destroyed) return 'ECONNRESET'
    socket.write('hello')
    return once(socket, 'data', { signal: deadline({}) }).then(String, failure)
  },

  async https(url: string, ca: string, headers: Record<string, string> = {}) {
    try {
      const request = get(url, { ca, headers, agent: false, signal: deadline({}) })
      const [response] = await once(request, 'response')
      return response.statusCode === 200 ? await text(response) : String(response.statusCode)
    } catch (error) {
      return failure(error)
    }
  },

  /** The addresses of `name`, or the error code of the answer. */
  async resolve(server: string, name: string, protocol = 'udp', options: Options = {}) {
    const query = packet.encode({ type: 'query', id: 7, questions: [{ type: 'A', name }] })
    const ask = async () => {
      if (protocol === 'udp') return sendUdp(query, server, 53, options)
      const socket = connect({ port: 53, host: server, signal: deadline(options) })
      socket.write(framed(query))
      for await (const message of messagesOf(socket)) return message
      throw new Error('closed')
    }
    return ask().then((message) => {
      const { rcode, answers } = packet.decode(message) as any
      return rcode === 'NOERROR' ? answers.map((answer: any) => answer.data).join() : rcode
    }, failure)
  },
}

export type Peer = typeof peer
offer(peer)
