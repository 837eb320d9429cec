import { once } from 'node:events'
import { createServer, type AddressInfo, type Socket } from 'node:net'
import { expect, onTestFinished, test } from 'vitest'
import { sendMail } from './send-mail.ts'

async function sendTo(
  onConnection: (socket: Socket) => void,
  options: { timeout?: number; signal?: AbortSignal } = {},
) {
  const server = createServer((socket) => onConnection(socket.resume())).listen(0, '127.0.0.1')
  await once(server, 'listening')
  // This waits for every connection to end, so one that was left open fails the test.
  onTestFinished(() => server[Symbol.asyncDispose]())
  const { port } = server.address() as AddressInfo
  const from = 'a@example.com'
  return sendMail(
    { host: '127.0.0.1', port, security: 'starttls', from, username: '', password: null },
    { to: from, subject: 'Hello', text: 'Hello', signal: new AbortController().signal, ...options },
  )
}

test('gives up on a server that says nothing', async () => {
  const silent = sendTo(() => undefined, { timeout: 200 })
  await expect(silent).rejects.toMatchObject({ kind: 'Smtp', info: { reason: 'timeout' } })
})

test('hangs up when its caller does', async () => {
  const caller = new AbortController()
  const abandoned = sendTo(() => caller.abort(), { signal: caller.signal })
  await expect(abandoned).rejects.toMatchObject({ name: 'AbortError' })
})

test('quotes only the start of what another kind of server says', async () => {
  const error = await sendTo((socket) => socket.end(`SSH-2.0 ${'x'.repeat(5000)}\r\n`)).catch(
    (thrown) => thrown,
  )
  expect(error).toMatchObject({ info: { reason: 'failed' } })
  expect(error.message).toMatch(/^.{0,200}SSH-2\.0 x{1,300}…\)$/)
})
