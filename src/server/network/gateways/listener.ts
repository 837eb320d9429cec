import { hostSockets, Programs } from '../host/sockets.ts'

/** The name of the program that has this UDP port, or null if it is free. */
export async function listenerOn(wanted: number | null): Promise<string | null> {
  const sockets = await hostSockets()
  const socket = sockets.find(({ protocol, port }) => protocol === 'udp' && port === wanted)
  return socket ? new Programs().nameOf(socket) : null
}
