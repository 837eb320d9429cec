import { own } from '../../core/own.ts'
import type { Addresses, Binding, RangeBinding } from '../../package/abi/network.ts'
import { entryOf } from '../services/state.ts'
import type { State } from '../state/model.ts'
import { ensureHost } from './bindings.ts'
import { bindingsIn, rangesIn } from './hosts.ts'
import { LIMITS } from './limits.ts'
import { assignedPorts, isGrantable, portSpan } from './ports.ts'
import { emptyAddresses } from './state.ts'

interface Earlier {
  addresses: Pick<Addresses, 'disabled'>
}

interface EarlierHost {
  bindings: Record<string, Earlier & Pick<Binding, 'options' | 'net'>>
  bindingRanges?:
    Record<string, Earlier & Pick<RangeBinding, 'externalStartPort' | 'numberOfPorts'>> | undefined
}

export type EarlierHosts = Record<string, EarlierHost>

/**
 * Holds for a package the ports that it had at an earlier time, where they are free. It gets them
 * when it binds. Bindings that it has now stay as they are.
 */
export function claimPorts(
  draft: State,
  packageId: string,
  earlier: EarlierHosts,
  hostPorts: Iterable<number>,
): void {
  const { hosts } = entryOf(draft, packageId)
  const taken = new Set([...assignedPorts(draft, packageId).keys(), ...hostPorts])
  const isFree = (port: number): boolean => isGrantable(port) && !taken.has(port)
  const claim = (port: number | null): number | null => {
    if (port === null || !isFree(port)) return null
    taken.add(port)
    return port
  }

  for (const [hostId, { bindings, bindingRanges = {} }] of Object.entries(earlier)) {
    if (!own(hosts, hostId) && Object.keys(hosts).length >= LIMITS.hosts) continue
    const host = ensureHost(draft, packageId, hostId)

    for (const [internalPort, { options, net, addresses }] of Object.entries(bindings)) {
      if (own(host.bindings, internalPort) || bindingsIn(hosts).length >= LIMITS.bindings) continue
      host.bindings[internalPort] = {
        enabled: false,
        options,
        net: { assignedPort: claim(net.assignedPort), assignedSslPort: claim(net.assignedSslPort) },
        addresses: { ...emptyAddresses(), disabled: addresses.disabled },
        interfaces: {},
      }
    }
    for (const [start, range] of Object.entries(bindingRanges)) {
      if (own(host.bindingRanges, start) || rangesIn(hosts).length >= LIMITS.ranges) continue
      const { externalStartPort, numberOfPorts } = range
      const ports = portSpan(externalStartPort, numberOfPorts)
      if (!ports.every(isFree)) continue
      ports.forEach(claim)
      host.bindingRanges[start] = {
        enabled: false,
        externalStartPort,
        numberOfPorts,
        addresses: { ...emptyAddresses(), disabled: range.addresses.disabled },
        interface: null,
      }
    }
  }
}
