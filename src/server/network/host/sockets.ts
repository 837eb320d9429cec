import { open, readdir, readlink } from 'node:fs/promises'
import { hasErrno } from '../../../core/error.ts'
import { t } from '../messages.ts'
import { addressFromWords, readIfPresent } from './proc.ts'

export type Protocol = 'tcp' | 'udp'

/** A socket on which a program of the host waits for anyone. */
export interface HostSocket {
  protocol: Protocol
  /** Null for all addresses. */
  address: string | null
  port: number
  inode: string
}

/** A connected UDP socket is a client's, and a forward leaves its replies alone. */
const WAITING = { tcp: '0A', udp: '07' }
const MAX_REMEMBERED = 1024

export async function hostSockets(): Promise<HostSocket[]> {
  const tables = (['tcp', 'udp'] as const).flatMap((protocol) => [
    readTable(`/proc/net/${protocol}`, protocol),
    readTable(`/proc/net/${protocol}6`, protocol),
  ])
  return (await Promise.all(tables)).flat()
}

/** IPv4 ones alone, which is a quarter of the work. */
export function udpSockets(): Promise<HostSocket[]> {
  return readTable('/proc/net/udp', 'udp')
}

export async function hostPorts(): Promise<number[]> {
  return (await hostSockets()).map(({ port }) => port)
}

export function listensOn(socket: HostSocket, address: string): boolean {
  return socket.address === null || socket.address === address
}

async function readTable(path: string, protocol: Protocol): Promise<HostSocket[]> {
  const sockets: HostSocket[] = []
  try {
    await using file = await open(path)
    for await (const line of file.readLines({ autoClose: false })) {
      const [number, local = '', , state, , , , , , inode = ''] = line.trim().split(/\s+/)
      if (number === 'sl') continue
      if (state === WAITING[protocol]) sockets.push({ protocol, ...endpoint(local), inode })
      // Listeners come first, and a busy machine has thousands of connections after them.
      else if (protocol === 'tcp') break
    }
  } catch (error) {
    if (!hasErrno(error, 'ENOENT')) throw error
  }
  return sockets
}

function endpoint(text: string): Pick<HostSocket, 'address' | 'port'> {
  const [hex = '', port = ''] = text.split(':')
  const address = addressFromWords(hex).replace(/^::ffff:(?=\d+\.)/, '')
  return { address: ['0.0.0.0', '::'].includes(address) ? null : address, port: parseInt(port, 16) }
}

/** Finds out which program has a socket. That takes a look at every process, so it remembers. */
export class Programs {
  readonly #byInode = new Map<string, Promise<string>>()

  nameOf({ inode }: HostSocket): Promise<string> {
    if (this.#byInode.size > MAX_REMEMBERED) this.#byInode.clear()
    const name = this.#byInode.get(inode) ?? findProgram(inode)
    this.#byInode.set(inode, name)
    return name
  }
}

async function findProgram(inode: string): Promise<string> {
  const processes = (await readdir('/proc')).filter((name) => /^\d+$/.test(name))
  for (const pid of processes) {
    // Processes end while we look, and an ordinary user may look only at its own.
    const descriptors = await readdir(`/proc/${pid}/fd`).catch(() => [])
    const targets = await Promise.all(
      descriptors.map((fd) => readlink(`/proc/${pid}/fd/${fd}`).catch(() => null)),
    )
    if (!targets.includes(`socket:[${inode}]`)) continue
    const name = await readIfPresent(`/proc/${pid}/comm`).catch(() => null)
    // That is the name of its first thread, which is the same in every program on Node 24.
    if (name?.trim() === 'MainThread') return 'node'
    if (name) return name.replace(/\p{Cc}/gu, '')
  }
  return t('network.unknown-program')
}

/** The lowest port that this process may listen on. */
export async function lowestPort(): Promise<number> {
  if (process.getuid?.() === 0) return 1
  return Number((await readIfPresent('/proc/sys/net/ipv4/ip_unprivileged_port_start')) ?? 1024)
}
