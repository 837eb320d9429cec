import { WORKER_ID } from '../edge/edge.ts'
import { addressFromWords, readIfPresent, rowsOf } from '../host/proc.ts'
import { hostSockets, listensOn } from '../host/sockets.ts'
import { keyOf, type Endpoint } from './plan.ts'

/**
 * Tells which ports are the edge's to filter. When it stops listening on an address, a worker still
 * serves the connections that it has there, and the firewall must keep the port to end them.
 */
export class EdgeSockets {
  /** Null at first, when a worker from an earlier daemon's time may have connections anywhere. */
  #earlier: { listening: readonly Endpoint[]; lingering: Endpoint[] } | null = null

  /** `listening`, and wherever else the edge has connections. Mostly that takes no look. */
  async around(listening: readonly Endpoint[]): Promise<Endpoint[]> {
    const now = new Set(listening.map(keyOf))
    const left = (this.#earlier?.listening ?? []).filter((one) => !now.has(keyOf(one)))
    const mayLinger = !this.#earlier || left.length + this.#earlier.lingering.length > 0
    const lingering = mayLinger ? await lingeringBeside(listening, left) : []
    this.#earlier = { listening, lingering }
    return [...listening, ...lingering]
  }
}

async function lingeringBeside(
  listening: readonly Endpoint[],
  justLeft: Endpoint[],
): Promise<Endpoint[]> {
  const ports = new Set([...listening, ...justLeft].map(({ port }) => port))
  const [known, left] = [new Set(listening.map(keyOf)), new Set(justLeft.map(keyOf))]
  const listeners = (await hostSockets()).filter(({ protocol }) => protocol === 'tcp')
  // A port that has only just been left may still have the old worker's listener.
  const isTaken = (one: Endpoint): boolean =>
    !left.has(keyOf(one)) &&
    listeners.some((socket) => socket.port === one.port && listensOn(socket, one.address))

  const found = (await workersConnections()).filter(
    (one) => ports.has(one.port) && !known.has(keyOf(one)) && !isTaken(one),
  )
  const distinct = new Map(found.map((one) => [keyOf(one), one]))
  return [...distinct.values()].toSorted((a, b) => keyOf(a).localeCompare(keyOf(b), 'en'))
}

/** Their ends on this machine. */
async function workersConnections(): Promise<Endpoint[]> {
  const tables = await Promise.all(['/proc/net/tcp', '/proc/net/tcp6'].map(readIfPresent))
  return tables
    .flatMap(rowsOf)
    .filter(([, , , , , , , user]) => Number(user) === WORKER_ID)
    .map(([, local = '']) => {
      const [words = '', port = ''] = local.split(':')
      return { address: addressFromWords(words), port: parseInt(port, 16) }
    })
}
