import type { PublicState } from '#src/client/index'
import { isLoopback } from '../session/loopback.ts'

/**
 * Where another device on the network gets the certificate, or null if none can. It is plain HTTP,
 * because that device does not trust the server yet.
 */
export function certificateUrl(page: URL, state: PublicState | null): string | null {
  if (page.protocol === 'http:' && !isLoopback(page.hostname)) return `${page.origin}/ca.crt`
  const bindings = Object.values(state?.serverInfo.network.host.bindings ?? {})
  const candidates = bindings
    .flatMap(({ addresses }) => addresses.available)
    .filter(({ ssl, hostname }) => !ssl && !isLoopback(hostname))
    .filter(({ metadata }) => metadata.kind === 'ipv4' && metadata.gateway !== 'lxcbr0')
  const address = candidates.find(({ hostname }) => hostname === page.hostname) ?? candidates[0]
  return address ? new URL(`http://${address.hostname}:${address.port ?? 80}/ca.crt`).href : null
}
