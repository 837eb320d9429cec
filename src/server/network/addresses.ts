import { isDeepStrictEqual } from 'node:util'
import type {
  Addresses,
  Binding,
  Host,
  HostnameInfo,
  PortForward,
  RangeBinding,
} from '../../package/abi/network.ts'
import { gatewayOf, isInternal, isOn } from '../../package/abi/switches.ts'
import type { State } from '../state/model.ts'
import { availableIn } from './available.ts'
import { allBindings, allHosts, isExported } from './hosts.ts'
import { forwardTarget, localAddresses } from './local-addresses.ts'
import { carriedOver } from './switches.ts'

export { LOOPBACK_GATEWAY } from '../../package/abi/gateways.ts'
export { gatewayOf, localAddresses }

/** Brings the addresses of every binding in line with its ports and with the gateways. */
export function refreshAddresses(draft: State): void {
  for (const [addresses, latest] of derive(draft)) Object.assign(addresses, latest)
  for (const { host } of allHosts(draft)) {
    host.portForwards = portForwardsOf(draft, host)
  }
}

export function addressesAreCurrent(state: State): boolean {
  return (
    derive(state).every(([{ available, disabled }, latest]) =>
      isDeepStrictEqual({ available, disabled }, latest),
    ) &&
    allHosts(state).every(({ host }) =>
      isDeepStrictEqual(host.portForwards, portForwardsOf(state, host)),
    )
  )
}

function derive(state: State): [Addresses, Pick<Addresses, 'available' | 'disabled'>][] {
  return availableIn(state).map(([addresses, available]) => [
    addresses,
    { available, disabled: carriedOver(addresses, available) },
  ])
}

/** What routers must forward for the host's public addresses to work. Packages check this too. */
function portForwardsOf(state: State, host: Host): PortForward[] {
  const { gateways } = state.public.serverInfo.network
  const forwards = allBindings(host).flatMap((binding) =>
    activeAddresses(binding).flatMap((address) => {
      const { hostname, port, metadata } = address
      const gateway = gatewayOf(address)
      if (!address.public || gateway === null || port === null) return []
      const wanIp = gateways[gateway]?.ipInfo.wanIp ?? '0.0.0.0'
      const local = forwardTarget(localAddresses(state), gateway)
      if (!local) return []
      const isRouters = hostname === wanIp && hostname !== local.address
      if (metadata.kind !== 'public-domain' && !isRouters) return []
      const count = 'numberOfPorts' in binding ? binding.numberOfPorts : 1
      return { src: `${wanIp}:${port}`, dst: `${local.address}:${port}`, gateway, count }
    }),
  )
  return [...new Map(forwards.map((one) => [one.dst, one])).values()]
}

/** The addresses that answer. Without an interface, a binding is for this machine alone. */
export function activeAddresses(binding: Binding | RangeBinding): HostnameInfo[] {
  if (!binding.enabled) return []
  const { addresses } = binding
  return addresses.available.filter((address) =>
    isExported(binding) ? isOn(address, addresses) : isInternal(address),
  )
}
