import { lookup } from 'node:dns/promises'
import { untilAborted } from '../../../core/abort.ts'

const PATIENCE = 5000

/** The addresses of a peer's host in a steady order, IPv4 first. None if it does not resolve. */
export async function resolveEndpoint(host: string): Promise<string[]> {
  const answer = untilAborted(lookup(host, { all: true }), AbortSignal.timeout(PATIENCE))
  const found = await answer.catch(() => [])
  return found
    .toSorted((a, b) => a.family - b.family || a.address.localeCompare(b.address, 'en'))
    .map(({ address }) => address)
}

/** The address to try in place of one that does not answer. With only that one, it stays. */
export function nextAddress(addresses: string[], failed: string | undefined): string | undefined {
  const next = (addresses.indexOf(failed ?? '') + 1) % addresses.length
  return addresses[next] ?? failed
}
