import { own } from '../../core/own.ts'
import type { Addresses, Binding } from '../../package/abi/network.ts'
import { entryOf } from '../services/state.ts'
import type { State } from '../state/model.ts'
import { ensureHost } from './bindings.ts'
import { bindingsIn } from './hosts.ts'
import { LIMITS } from './limits.ts'
import { assignedPorts, isGrantable } from './ports.ts'
import { emptyAddresses } from './state.ts'

type EarlierBinding = Pick<Binding, 'options' | 'net'> & { addresses: Pick<Addresses, 'disabled'> }

export type EarlierHosts = Record<string, { bindings: Record<string, EarlierBinding> }>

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
  const claim = (port: number | null): number | null => {
    if (port === null || !isGrantable(port) || taken.has(port)) return null
    taken.add(port)
    return port
  }

  for (const [hostId, { bindings }] of Object.entries(earlier)) {
    for (const [internalPort, { options, net, addresses }] of Object.entries(bindings)) {
      const host = own(hosts, hostId)
      if (host ? own(host.bindings, internalPort) : Object.keys(hosts).length >= LIMITS.hosts)
        continue
      if (bindingsIn(hosts).length >= LIMITS.bindings) return
      ensureHost(draft, packageId, hostId).bindings[internalPort] = {
        enabled: false,
        options,
        net: { assignedPort: claim(net.assignedPort), assignedSslPort: claim(net.assignedSslPort) },
        addresses: { ...emptyAddresses(), disabled: addresses.disabled },
        interfaces: {},
      }
    }
  }
}
