import { isIPv4 } from 'node:net'
import { isPrivateAddress } from '../../core/ip/private.ts'
import { SANDBOX_GATEWAY } from '../../package/abi/gateways.ts'
import type { State } from '../state/model.ts'

/** An address of the machine on which services are offered. */
export interface LocalAddress {
  address: string
  gateway: string
  scopeId: number
  /** Whether plain text may be served on it. */
  secure: boolean
  public: boolean
}

/** Every address of every inbound gateway that `--listen` leaves, IPv4 first. */
export function localAddresses(state: State): LocalAddress[] {
  const { listen } = state.private.network
  const all = Object.entries(state.public.serverInfo.network.gateways)
    .filter(([, { type }]) => type !== 'outbound-only')
    .flatMap(([gateway, { secure, ipInfo }]) =>
      ipInfo.subnets.map((subnet) => {
        const address = subnet.replace(/\/\d+$/, '')
        const { scopeId } = ipInfo
        return { address, gateway, scopeId, secure, public: !isPrivateAddress(address) }
      }),
    )
  return all
    .filter((local) => isOffered(local, listen))
    .toSorted((a, b) => Number(isIPv4(b.address)) - Number(isIPv4(a.address)))
}

function isOffered({ address, gateway }: LocalAddress, listen: string | null): boolean {
  if (listen === null || gateway === SANDBOX_GATEWAY || address === listen) return true
  return address === '127.0.0.1' && !listen.startsWith('127.')
}

/** Where the router or tunnel in front of a gateway should send what it forwards. */
export function forwardTarget(locals: LocalAddress[], gateway: string): LocalAddress | undefined {
  const there = locals.filter((local) => local.gateway === gateway && isIPv4(local.address))
  return there.find((local) => !local.public) ?? there[0]
}

/** The gateways on which the `.local` name is answered for. Multicast crosses no tunnel. */
export function lanGateways(state: State): string[] {
  const { gateways } = state.public.serverInfo.network
  const lan = localAddresses(state)
    .filter((local) => !local.secure && !local.public)
    .map(({ gateway }) => gateway)
    .filter((gateway) => gateways[gateway]?.ipInfo.deviceType !== 'wireguard')
  return [...new Set(lan)]
}
