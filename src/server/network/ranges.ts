import { CroftError } from '../../core/error.ts'
import { own } from '../../core/own.ts'
import type { BindRangeParams, RangeBinding } from '../../package/abi/network.ts'
import { entryOf } from '../services/state.ts'
import type { State } from '../state/model.ts'
import { dropDisabledBindings, ensureHost } from './bindings.ts'
import { rangesIn } from './hosts.ts'
import { checkLimit, LIMITS } from './limits.ts'
import { t } from './messages.ts'
import { assignedPorts, isGrantable, portSpan } from './ports.ts'
import { firstAddresses, movePorts } from './switches.ts'

/** Grants exactly the ports asked for, or throws. `hostPorts` names the program that has each. */
export function bindRange(
  draft: State,
  packageId: string,
  { id, internalStartPort, externalStartPort, numberOfPorts }: BindRangeParams,
  hostPorts: ReadonlyMap<number, string>,
): void {
  const host = ensureHost(draft, packageId, id)
  const { bindingRanges } = host
  const earlier = own(bindingRanges, internalStartPort)
  // A range that the host has since broken into is still better than a package that cannot start.
  if (earlier?.externalStartPort === externalStartPort && earlier.numberOfPorts === numberOfPorts) {
    earlier.enabled = true
    return
  }

  const wanted = new Set(portSpan(externalStartPort, numberOfPorts))
  const inTheWay = (ports: number[]): boolean => ports.some((port) => wanted.has(port))
  delete bindingRanges[internalStartPort]
  dropDisabledBindings(draft, packageId, inTheWay)
  dropDisabledRanges(draft, packageId, inTheWay)
  checkFree(wanted, new Map([...hostPorts, ...assignedPorts(draft, packageId)]))
  const lastInternal = internalStartPort + numberOfPorts - 1
  if (lastInternal > 65535) throw notGrantable(lastInternal)

  if (earlier)
    movePorts(earlier.addresses, new Map([[earlier.externalStartPort, externalStartPort]]))
  bindingRanges[internalStartPort] = {
    enabled: true,
    externalStartPort,
    numberOfPorts,
    addresses: earlier?.addresses ?? firstAddresses(host, [externalStartPort]),
    interface: earlier?.interface ?? null,
  }
  const count = (): number => rangesIn(entryOf(draft, packageId).hosts).length
  dropDisabledRanges(draft, packageId, () => count() > LIMITS.ranges)
  checkLimit('ranges', count())
}

function checkFree(wanted: Iterable<number>, holders: ReadonlyMap<number, string>): void {
  for (const port of wanted) {
    if (!isGrantable(port)) throw notGrantable(port)
    const holder = holders.get(port)
    if (holder === undefined) continue
    throw new CroftError('LanPortConflict', t('network.range-taken', { port, holder }))
  }
}

function notGrantable(port: number): CroftError {
  return new CroftError('InvalidRequest', t('network.range-reserved', { port }))
}

function dropDisabledRanges(
  draft: State,
  packageId: string,
  shouldDrop: (ports: number[]) => boolean,
): void {
  for (const { bindingRanges } of Object.values(entryOf(draft, packageId).hosts)) {
    for (const [start, range] of Object.entries(bindingRanges)) {
      if (!range.enabled && shouldDrop(portsOf(range))) delete bindingRanges[start]
    }
  }
}

function portsOf(range: RangeBinding): number[] {
  return portSpan(range.externalStartPort, range.numberOfPorts)
}
