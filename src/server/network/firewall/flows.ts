import { z } from 'zod'
import { CroftError } from '../../../core/error.ts'
import { run } from '../../../core/run.ts'
import { DNS_PORT } from '../ports.ts'
import { gatewayAddress, overlaps } from '../subnet.ts'
import { covers } from './openings.ts'
import type { Endpoint, FirewallPlan } from './plan.ts'

/*
 * The kernel translates a flow once, at its first packet. A UDP peer that keeps sending would
 * never find a forward that appeared, moved or went after that, unless the flow is forgotten.
 */

const MAX_DELETIONS = 100
const NothingMatched = z.object({ exitCode: z.literal(1) })
const FLOW = /dst=(\S+) sport=\d+ dport=(\d+) .*?src=(\S+) dst=\S+ sport=(\d+)/g

export interface Flow {
  sentTo: Endpoint
  deliveredTo: Endpoint
}

export async function forgetStaleFlows(plan: FirewallPlan): Promise<void> {
  const listing = await run(['conntrack', '--dump', '--family', 'ipv4', '--proto', 'udp'])
  for (const { sentTo, deliveredTo } of staleFlows(listing, plan).slice(0, MAX_DELETIONS)) {
    await forget([
      ...['--proto', 'udp'],
      ...['--orig-dst', sentTo.address, '--orig-port-dst', String(sentTo.port)],
      ...['--reply-src', deliveredTo.address, '--reply-port-src', String(deliveredTo.port)],
    ])
  }
}

/** The next sandbox at this address must not inherit the connections of the last. */
export async function forgetFlowsOf(address: string): Promise<void> {
  await forget(['--orig-src', address])
  await forget(['--reply-src', address])
}

/** The flows in conntrack's listing that the plan would send elsewhere. */
export function staleFlows(listing: string, plan: FirewallPlan): Flow[] {
  const stale = new Map<string, Flow>()
  for (const [, address = '', port, replyAddress = '', replyPort] of listing.matchAll(FLOW)) {
    const sentTo = { address, port: Number(port) }
    const deliveredTo = { address: replyAddress, port: Number(replyPort) }
    const wanted = destinationOf(sentTo, plan)
    const isOurs = wanted !== null || overlaps(replyAddress, plan.subnet)
    const { address: wantedAddress, port: wantedPort } = wanted ?? sentTo
    if (isOurs && (wantedAddress !== replyAddress || wantedPort !== deliveredTo.port)) {
      stale.set(JSON.stringify([sentTo, deliveredTo]), { sentTo, deliveredTo })
    }
  }
  return [...stale.values()]
}

function destinationOf({ address, port }: Endpoint, plan: FirewallPlan): Endpoint | null {
  if (address === gatewayAddress(plan.subnet) && port === DNS_PORT && plan.resolverPort !== null) {
    return { address, port: plan.resolverPort }
  }
  const isExempt = plan.exemptions.some(
    (exempt) => exempt.protocol === 'udp' && exempt.address === address && exempt.port === port,
  )
  const forward = plan.forwards.find(
    (one) => covers(one, port) && one.doors.some((door) => door.address === address),
  )
  if (isExempt || !forward) return null
  return { address: forward.to.address, port: forward.to.port + port - forward.port }
}

async function forget(filter: string[]): Promise<void> {
  try {
    await run(['conntrack', '--delete', ...filter])
  } catch (error) {
    if (!(error instanceof CroftError && NothingMatched.safeParse(error.info).success)) throw error
  }
}
