import type { Client } from '../../client/client.ts'
import { CroftError } from '../../core/error.ts'
import { own } from '../../core/own.ts'
import type { GatewayType, NetworkInfo, WireguardGateway } from '../../server/network/state.ts'
import type { PackageEntry } from '../../server/services/state.ts'
import { t } from './messages.ts'

export interface GatewayRow {
  id: string
  name: string | null
  type: GatewayType
  status: WireguardGateway['status']
  problem: string | null
  addresses: string[]
  wanIp: string | null
  /** Null for an interface of the machine. */
  endpoint: string | null
  /** Whether it is the way out of services that have none of their own, and of the machine. */
  default: boolean
  machine: boolean
  /** Those that have chosen it. */
  services: string[]
}

export async function networkOf(client: Client): Promise<NetworkInfo> {
  const { value } = await client.call('db.dump', { pointer: '/public/serverInfo/network' })
  return value as NetworkInfo
}

/** The gateways that lead out of the machine. */
export async function gatewayRows(client: Client): Promise<GatewayRow[]> {
  const network = await networkOf(client)
  const { value } = await client.call('db.dump', { pointer: '/public/packageData' })
  const packages = Object.entries(value as Record<string, PackageEntry>)
  return Object.entries(network.gateways)
    .filter(([, { secure }]) => !secure)
    .map(([id, { name, type, ipInfo }]) => {
      const imported = own(network.wireguard, id)
      return {
        id,
        name,
        type,
        status: imported?.status ?? 'up',
        problem: imported?.problem ?? null,
        addresses: ipInfo.subnets,
        wanIp: ipInfo.wanIp,
        endpoint: imported?.endpoint ?? null,
        default: network.defaultOutbound === id,
        machine: network.defaultOutbound === id && network.machineOutbound,
        services: packages.flatMap(([one, entry]) => (entry.outboundGateway === id ? one : [])),
      }
    })
}

/** The id of the gateway that has this id, or else this name. */
export async function gatewayIdOf(client: Client, which: string): Promise<string> {
  const { gateways, gatewaySettings } = await networkOf(client)
  const all = { ...gatewaySettings, ...gateways }
  if (own(all, which)) return which
  const named = Object.keys(all).filter(
    (id) => all[id]?.name?.toLowerCase() === which.toLowerCase(),
  )
  const [id] = named
  if (id === undefined) throw new CroftError('NotFound', t('gateway.unknown', { which }))
  if (named.length === 1) return id
  throw new CroftError('InvalidRequest', t('gateway.ambiguous', { which, ids: named.join(', ') }))
}
