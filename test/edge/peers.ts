import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { createServer, request, type IncomingMessage, type ServerResponse } from 'node:http'
import type { Socket } from 'node:net'
import { text } from 'node:stream/consumers'
import type { TLSSocket } from 'node:tls'
import { WebSocket, WebSocketServer } from 'ws'
import type { EdgeHost } from './host.ts'

/** Answers with what it was sent. */
export async function describeRequest(incoming: IncomingMessage, response: ServerResponse) {
  const hash = createHash('sha256')
  for await (const chunk of incoming) hash.update(chunk)
  const { url, headers, httpVersion } = incoming
  response.end(JSON.stringify({ url, headers, httpVersion, digest: hash.digest('hex') }))
}

/** Describes requests and echoes WebSocket messages. Requests for /held are the test's to answer. */
export function webService() {
  const server = createServer(
    { keepAliveTimeout: 0, maxHeaderSize: 65536 },
    (incoming, response) => {
      if (incoming.url === '/held') server.emit('held', response)
      else void describeRequest(incoming, response)
    },
  )
  new WebSocketServer({ server }).on('connection', (socket) => {
    socket.on('message', (message) => socket.send(message)).on('error', () => undefined)
  })
  return server
}

/** Sends a request on a connection that is left open. */
export async function send(socket: Socket, path = '/'): Promise<IncomingMessage> {
  const headers = {
    connection: 'keep-alive',
    host: (socket as TLSSocket).servername || 'localhost',
  }
  const sent = request({ path, headers, createConnection: () => socket }).end()
  const [response] = await once(sent, 'response')
  return response
}

export async function statusOn(socket: Socket): Promise<number> {
  const response = await send(socket)
  await text(response)
  return response.statusCode!
}

export async function openWebSocket(host: EdgeHost, port: number, servername = 'localhost') {
  const connection = await host.connectTls(port, { servername })
  const socket = new WebSocket(`wss://${servername}/`, { createConnection: () => connection })
  await once(socket, 'open')
  return socket.on('error', () => undefined)
}

export async function echo(socket: WebSocket, message: string): Promise<string> {
  socket.send(message)
  const closed = once(socket, 'close').then(() => ['(closed)'])
  return String((await Promise.race([once(socket, 'message'), closed]))[0])
}

/** Runs `work` while clients, on new connections and on kept ones, send request after request. */
export async function underLoad(
  host: EdgeHost,
  port: number,
  work: () => Promise<unknown>,
  servername = 'localhost',
) {
  const outcome = { answered: 0, failures: [] as string[] }
  let working = true

  async function client(requestsPerConnection: number) {
    while (working && outcome.failures.length < 10) {
      try {
        const socket = await host.connectTls(port, { servername })
        socket.on('error', () => undefined).setMaxListeners(0)
        for (let count = 0; count < requestsPerConnection; count++) {
          const response = await send(socket)
          await text(response)
          if (response.statusCode === 200) outcome.answered++
          else outcome.failures.push(`status ${response.statusCode}`)
          if (response.headers.connection === 'close') break
        }
        socket.destroy()
      } catch (error) {
        outcome.failures.push(String(error))
      }
    }
  }

  const clients = [1, 1, 50, 50].map(client)
  await work().finally(() => (working = false))
  await Promise.all(clients)
  return outcome
}
