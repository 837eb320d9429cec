import { isIPv4 } from 'node:net'
import { isPrivateAddress } from '../../core/ip/private.ts'
import { covers, takenBy } from '../forwards/forwards.ts'
import type { PortForward, Problem, Subnet, TunnelState } from '../state.ts'
import { hiddenBy } from '../subnets/subnets.ts'
import type { Listener, Machine } from './machine.ts'
import { t } from './messages.ts'

/** What of the owner's settings this machine can carry now, and why it cannot carry the rest. */
export interface Plan {
  endpoint: string | null
  subnets: (Subnet & { network: string })[]
  forwards: PortForward[]
  /**
   * A forward holds no socket, so a program can still take its port. The program wins: it may be
   * the sshd by which the owner gets in.
   */
  spared: Listener[]
  problems: Problem[]
}

export function planFor({ public: { wg, portForwards } }: TunnelState, machine: Machine): Plan {
  const problems: Problem[] = []

  const ownAddress = machine.addresses.find((address) => isIPv4(address)) ?? null
  if (wg.chosenEndpoint === null && (ownAddress === null || isPrivateAddress(ownAddress))) {
    problems.push({ kind: 'endpoint', message: t('router.needs-endpoint') })
  }

  const subnets: Plan['subnets'] = []
  for (const [network, subnet] of Object.entries(wg.subnets)) {
    // Otherwise the tunnel would cut the machine off from that network.
    const hidden = hiddenBy(network, machine.networks)
    if (!hidden) subnets.push({ network, ...subnet })
    else
      problems.push({
        kind: 'subnet',
        message: t('router.subnet-off', { subnet: network, ...hidden }),
      })
  }

  const forwards = Object.values(portForwards).filter(
    ({ enabled, targetIp }) => enabled && subnets.some(({ devices }) => targetIp in devices),
  )
  const spared = machine.listeners.filter((listener) =>
    forwards.some((forward) => covers(forward, listener)),
  )
  for (const listener of spared) {
    problems.push({
      kind: 'port',
      message: t('router.not-forwarded', { reason: takenBy(listener) }),
    })
  }

  return { endpoint: wg.chosenEndpoint ?? ownAddress, subnets, forwards, spared, problems }
}
