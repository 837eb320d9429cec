import type { X509Certificate } from 'node:crypto'
import { Resolver } from 'node:dns/promises'
import { once } from 'node:events'
import { get, type IncomingMessage } from 'node:http'
import { connect, isIP, type Socket } from 'node:net'
import { networkInterfaces } from 'node:os'
import { connect as connectTls } from 'node:tls'
import { hasErrno } from '../../../core/error.ts'
import { run } from '../../../core/run.ts'
import type { Endpoint } from '../edge/ports.ts'
import { MARKER_PATH } from '../edge/redirect.ts'

const TIMEOUT = 4000

/** Who answered. `someone` is a peer that may or may not be this server. */
export type Answer = 'us' | 'other' | 'someone' | 'nobody'

/** Asks who answers at an endpoint. */
export type Probe = (there: Endpoint) => Promise<Answer>

/** By the host's name servers. Null if they fail, which is not the same as there being no record. */
export async function resolve(fqdn: string, type: 'A' | 'AAAA'): Promise<string[] | null> {
  const resolver = new Resolver({ timeout: TIMEOUT / 2, tries: 2 })
  try {
    return await (type === 'A' ? resolver.resolve4(fqdn) : resolver.resolve6(fqdn))
  } catch (error) {
    return hasErrno(error, 'ENOTFOUND', 'ENODATA') ? [] : null
  }
}

/** The certificate that a client gets which asks for `hostname`. Its holder has proved the key. */
export async function handshake(at: Endpoint, hostname: string): Promise<X509Certificate | null> {
  const servername = isIP(hostname) ? undefined : hostname
  const socket = connectTls({
    host: at.address,
    port: at.port,
    servername,
    rejectUnauthorized: false,
  })
  return whenOpen(socket, 'secureConnect', () => socket.getPeerX509Certificate() ?? null)
}

/*
 * Each of these first asks the server itself, at `here`, and gives null if it does not answer.
 */

export function tlsProbe(here: Endpoint, fqdn: string): Promise<Probe | null> {
  return comparing(here, async (at) => (await handshake(at, fqdn))?.fingerprint256 ?? null)
}

export function httpProbe(here: Endpoint, fqdn: string): Promise<Probe | null> {
  return comparing(here, (at) => markerAt(at, fqdn))
}

/** For any protocol: the connection is ours if the kernel has seen one arrive meanwhile. */
export async function tcpProbe(here: Endpoint): Promise<Probe | null> {
  const connectTo = <T>({ address, port }: Endpoint, use: () => T): Promise<Awaited<T> | null> =>
    whenOpen(connect(port, address), 'connect', use)
  if (!(await connectTo(here, () => true))) return null
  return async (there) => {
    const before = await arrivalsAt(here)
    const answer = await connectTo(there, async (): Promise<Answer> => {
      if (isOwn(there.address)) return 'us'
      const after = await arrivalsAt(here)
      if (!before || !after) return 'someone'
      return after.some((flow) => !before.includes(flow)) ? 'us' : 'other'
    })
    return answer ?? 'nobody'
  }
}

async function comparing(
  here: Endpoint,
  identify: (at: Endpoint) => Promise<string | null>,
): Promise<Probe | null> {
  const ours = await identify(here)
  if (ours === null) return null
  return async (there) => {
    const theirs = await identify(there)
    if (theirs === null) return 'nobody'
    // Again, since a certificate may have been swapped in between.
    return theirs === ours || theirs === (await identify(here)) ? 'us' : 'other'
  }
}

/** The start of the answer is enough, and a stranger's may have no end. */
async function markerAt({ address, port }: Endpoint, fqdn: string): Promise<string | null> {
  const signal = AbortSignal.timeout(TIMEOUT)
  const options = { host: address, port, path: MARKER_PATH, headers: { host: fqdn }, signal }
  const request = get({ ...options, agent: false }).on('error', () => undefined)
  try {
    const [response] = (await once(request, 'response')) as [IncomingMessage]
    for await (const chunk of response) return String(chunk)
    return ''
  } catch {
    return null
  } finally {
    request.destroy()
  }
}

function isOwn(address: string): boolean {
  return Object.values(networkInterfaces()).some((all) =>
    all?.some((one) => one.address === address),
  )
}

/** The source of each TCP connection that the kernel tracks, or null if it cannot be asked. */
async function arrivalsAt({ address, port }: Endpoint): Promise<string[] | null> {
  const filter = ['--proto', 'tcp', '--orig-dst', address, '--orig-port-dst', String(port)]
  const listing = await run(['conntrack', '--dump', ...filter]).catch(() => null)
  return listing === null ? null : (listing.match(/src=\S+ dst=\S+ sport=\d+/g) ?? [])
}

async function whenOpen<T>(
  socket: Socket,
  event: string,
  use: () => T,
): Promise<Awaited<T> | null> {
  try {
    await once(
      socket.on('error', () => undefined),
      event,
      { signal: AbortSignal.timeout(TIMEOUT) },
    )
    return await use()
  } catch {
    return null
  } finally {
    socket.destroy()
  }
}
