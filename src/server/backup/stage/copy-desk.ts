import { once } from 'node:events'
import { rm } from 'node:fs/promises'
import { createServer, type Socket } from 'node:net'
import { join } from 'node:path'
import pLimit from 'p-limit'
import { z } from 'zod'
import { CroftError } from '../../../core/error.ts'
import { shortSocketPath } from '../../../core/socket-path.ts'
import { COPY_SOCKET, MAX_COPY_REQUEST_BYTES } from '../../../sandbox/agent/rsync/protocol.ts'
import type { CopyAnswer } from '../../../sandbox/agent/rsync/protocol.ts'
import type { Copier } from './copier.ts'

const MAX_CONNECTIONS = 32

const Text = z.string().refine((text) => !text.includes('\0'))
const Request = z.object({ from: Text, to: Text, exclude: z.array(Text), delete: z.boolean() })

/** Answers a sandbox's rsync, one copy at a time. Once it is disposed of, none is under way. */
export async function openCopyDesk(socketDir: string, copier: Copier): Promise<AsyncDisposable> {
  const file = join(socketDir, COPY_SOCKET)
  const closed = new AbortController()
  const turns = pLimit(1)
  const sockets = new Set<Socket>()

  const answer = async (socket: Socket): Promise<CopyAnswer> => {
    try {
      const request = Request.parse(JSON.parse(await read(socket)))
      return await turns(() => copier.copy(request, closed.signal))
    } catch (error) {
      return { outcome: 'failed', message: CroftError.from(error).message }
    }
  }
  const server = createServer({ allowHalfOpen: true }, (socket) => {
    sockets.add(socket)
    socket.on('error', () => undefined).on('close', () => sockets.delete(socket))
    void answer(socket).then((result) => socket.end(JSON.stringify(result)))
  })
  server.maxConnections = MAX_CONNECTIONS

  await using stack = new AsyncDisposableStack()
  await rm(file, { force: true })
  const { path } = stack.use(shortSocketPath(file))
  stack.defer(async () => {
    server.close()
    closed.abort()
    for (const socket of sockets) socket.destroy()
    await turns(() => undefined)
  })
  // The sandbox's root is not ours. What keeps others out is the folder.
  await once(server.listen({ path, writableAll: true }), 'listening')
  return stack.move()
}

async function read(socket: Socket): Promise<string> {
  const chunks: Buffer[] = []
  let size = 0
  for await (const chunk of socket.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    size += chunk.length
    if (size > MAX_COPY_REQUEST_BYTES) socket.destroy(new Error('The request is too long.'))
    else chunks.push(chunk)
  }
  return Buffer.concat(chunks).toString()
}
