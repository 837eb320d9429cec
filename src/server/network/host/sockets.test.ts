import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { createServer, type AddressInfo } from 'node:net'
import { expect, test } from 'vitest'
import { addressFromWords } from './proc.ts'
import { hostSockets, Programs } from './sockets.ts'

const socketsOn = async (protocol: string, port: number) =>
  (await hostSockets()).filter((socket) => socket.protocol === protocol && socket.port === port)

test('finds a listener and the program that has it', async () => {
  await using server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const [socket] = await socketsOn('tcp', (server.address() as AddressInfo).port)
  expect(socket).toMatchObject({ address: '127.0.0.1' })
  expect(await new Programs().nameOf(socket!)).toMatch(/^node/)
})

test('counts a UDP socket only until it is connected', async () => {
  await using socket = createSocket('udp4').bind(0, '127.0.0.1')
  await once(socket, 'listening')
  const { port } = socket.address()
  expect(await socketsOn('udp', port)).toHaveLength(1)
  socket.connect(port, '127.0.0.1')
  await once(socket, 'connect')
  expect(await socketsOn('udp', port)).toEqual([])
})

test.each([
  ['0A01A8C0', '192.168.1.10'],
  ['00000000000000000000000001000000', '::1'],
  ['0000000000000000FFFF00000100007F', '::ffff:127.0.0.1'],
])('reads the address %s', (hex, address) => expect(addressFromWords(hex)).toBe(address))
