import { isIPv6 } from 'node:net'
import { gatewayOf } from './ipv4.ts'
import type { Machine } from './router/machine.ts'
import type { TunnelState } from './state.ts'

/** Of the machine's own, which leaves room in a certificate for the rest. */
const MAX_ADDRESSES = 64

/** Every name and address under which a browser may ask for the tunnel's pages. */
export function certifiedNames(
  { public: { wg } }: TunnelState,
  machine: Machine,
  listen: string | null,
): string[] {
  return [
    ...[wg.endpoint, listen].filter((name) => name !== null),
    ...machine.addresses.slice(0, MAX_ADDRESSES),
    ...Object.keys(wg.subnets).map(gatewayOf),
    ...['localhost', '127.0.0.1', '::1'],
  ]
}

export function pagesUrl(state: TunnelState, listen: string | null, port: number): string {
  const { endpoint } = state.public.wg
  const host = listen ?? endpoint ?? '127.0.0.1'
  return `https://${isIPv6(host) ? `[${host}]` : host}:${port}`
}
