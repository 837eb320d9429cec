import { CroftError } from '../../core/error.ts'
import { own } from '../../core/own.ts'
import {
  SERVER_PACKAGE,
  type Binding,
  type HostnameInfo,
  type RangeBinding,
} from '../../package/abi/network.ts'
import { canSwitch, isInternal, isIp, socketOf } from '../../package/abi/switches.ts'
import type { State } from '../state/model.ts'
import { t } from './address-messages.ts'
import { adminPortsOf } from './admin.ts'
import { hostAt, type BindingRef } from './hosts.ts'
import { t as network } from './messages.ts'
import { canonicalName } from './names.ts'
import { setDisabled, setSwitch } from './switches.ts'

export interface SwitchRequest extends BindingRef {
  table: 'bindings' | 'bindingRanges'
  address: Pick<HostnameInfo, 'hostname' | 'port'>
  /** Null is how the address began: off for a public IP address, on for all others. */
  enabled: boolean | null
}

export function switchAddress(draft: State, request: SwitchRequest): void {
  const { packageId, hostId, internalPort: port, table } = request
  const binding = own<Binding | RangeBinding>(hostAt(draft, request)[table], port)
  if (!binding) {
    const id = packageId ?? SERVER_PACKAGE
    throw new CroftError('NotFound', network('network.not-bound', { id, hostId, port }))
  }
  const { addresses } = binding
  const wanted = socketOf(canonicalName(request.address.hostname), request.address.port)
  const matches = addresses.available.filter(
    (one) => socketOf(canonicalName(one.hostname), one.port) === wanted,
  )
  if (matches.length === 0)
    throw new CroftError('NotFound', t('address.unknown', { address: wanted }))

  // Two gateways can have the same address, and then they have one switch.
  for (const address of matches) {
    const on = request.enabled ?? !(address.public && isIp(address))
    if (isInternal(address)) {
      if (on) continue
      throw new CroftError('InvalidRequest', t('address.internal', { address: wanted }))
    }
    if (on && !canSwitch(address, addresses)) {
      throw new CroftError('InvalidRequest', t('address.needs-ip', { name: address.hostname }))
    }
    setSwitch(addresses, address, on)
    for (const twin of unlistedTwins(draft, binding, address)) {
      setDisabled(addresses, [address.hostname, twin], !on)
    }
  }
}

/** A domain can move between the shared port and the binding's own, and takes its switch along. */
function unlistedTwins(
  state: State,
  binding: Binding | RangeBinding,
  address: HostnameInfo,
): number[] {
  if (!('net' in binding) || !address.metadata.kind.endsWith('-domain')) return []
  const ports = [binding.net.assignedSslPort, adminPortsOf(state)?.https ?? null]
  if (!ports.includes(address.port)) return []
  const listed = binding.addresses.available.filter(({ hostname }) => hostname === address.hostname)
  return ports
    .filter((port) => port !== null)
    .filter((port) => !listed.some((one) => one.port === port))
}
