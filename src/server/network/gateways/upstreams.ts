import { own } from '../../../core/own.ts'
import type { WireguardConfig } from '../../../core/wireguard/config.ts'
import type { State } from '../../state/model.ts'
import type { Upstream } from '../dns/upstream.ts'
import { DNS_PORT } from '../ports.ts'
import { packageAddress } from '../subnet.ts'
import { findImported } from './imported.ts'
import { addressOf, isV4, prefixOf } from './networks.ts'
import { resolverAddress } from './numbers.ts'
import { outboundOf } from './outbound.ts'

/** These would be the machine itself. */
const NO_SERVER = /^(0|127)\./

/** Whom the resolver asks for the sandbox at `client`. Null stands for the machine's own servers. */
export function upstreamsOf(state: State, instance: string, client: string): Upstream[] | null {
  const id = Object.keys(state.private.network.links).find(
    (one) => packageAddress(state, one) === client,
  )
  const gateway = id === undefined ? null : outboundOf(state, id)
  if (gateway === null) return null
  const imported = findImported(state, gateway)
  if (!imported) return own(state.public.serverInfo.network.gateways, gateway) ? null : []
  const from = resolverAddress(instance, gateway)
  return nameServersOf(imported.config).map((address) => ({ address, port: DNS_PORT, from }))
}

/** Those of the file, or else the first address of its subnet, where a peer usually is. */
export function nameServersOf({ dns, addresses }: WireguardConfig): string[] {
  const named = dns.filter((server) => isV4(server) && !NO_SERVER.test(server))
  if (named.length > 0) return named
  const network = addresses.find((one) => isV4(one) && prefixOf(one) <= 30)
  if (network === undefined) return []
  const bytes = Buffer.from(addressOf(network).split('.').map(Number))
  const size = 2 ** (32 - prefixOf(network))
  bytes.writeUInt32BE(Math.floor(bytes.readUInt32BE() / size) * size + 1)
  return [bytes.join('.')].filter((first) => first !== addressOf(network))
}
