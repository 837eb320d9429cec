import { isIP, isIPv4 } from 'node:net'
import type { Binding, HostnameInfo, RangeBinding } from '../../package/abi/network.ts'
import type { State } from '../state/model.ts'
import { activeAddresses } from './addresses.ts'
import { forwardTarget, localAddresses, type LocalAddress } from './local-addresses.ts'

/** Where on the machine one address of a binding arrives. The edge and the firewall serve these. */
export interface Exposure {
  gateway: string
  /** One of the machine's own. */
  address: string
  /** The first, of a range. */
  port: number
  ssl: boolean
  /** What the client asks for: a name, or an IP address, which behind a router is not `address`. */
  hostname: string
  /** Whether it is for anyone. If not, it is for clients with a private address. */
  public: boolean
}

/** All that is switched on of a binding. A plugin brings its clients in by an internal address. */
export function exposuresOf(state: State, binding: Binding | RangeBinding): Exposure[] {
  const locals = localAddresses(state)
  const active = activeAddresses(binding)
  return active.flatMap((entry) => {
    const { port, ssl, hostname } = entry
    if (port === null) return []
    const isTerminated = 'net' in binding && port !== binding.net.assignedPort
    return (
      locals
        .filter((local) => arrivesAt(entry, local, locals, active))
        // Sandboxes have IPv4 alone, and only the edge can bridge the two families.
        .filter(({ address }) => isIPv4(address) || isTerminated || isIP(hostname) === 6)
        .map(({ gateway, address }) => ({
          gateway,
          address,
          port,
          ssl,
          hostname,
          public: entry.public,
        }))
    )
  })
}

function arrivesAt(
  entry: HostnameInfo,
  local: LocalAddress,
  all: LocalAddress[],
  active: HostnameInfo[],
): boolean {
  const { metadata, hostname, port } = entry
  switch (metadata.kind) {
    case 'plugin':
      return false
    case 'mdns':
      // It must not hold open a plain port of an IP address that is switched off.
      return (
        metadata.gateways.includes(local.gateway) &&
        !local.public &&
        active.some((other) => other.hostname === local.address && other.port === port)
      )
    case 'private-domain':
      return metadata.gateways.includes(local.gateway) && !local.public
    case 'public-domain':
      return metadata.gateway === local.gateway
    case 'ipv4':
    case 'ipv6': {
      if (metadata.gateway !== local.gateway) return false
      const isRouters = !all.some(({ address }) => address === hostname)
      return isRouters ? local === forwardTarget(all, local.gateway) : local.address === hostname
    }
  }
}
