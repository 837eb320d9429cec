import { run } from '../../core/run.ts'
import { covers } from '../forwards/forwards.ts'
import type { Plan } from './plan.ts'

/*
 * The kernel translates a flow once, at its first packet. A UDP peer that keeps sending would never
 * find a forward that appeared or moved after that, unless the flow is forgotten.
 *
 * The flow of a forward that has gone is kept, and the rules refuse it. Once forgotten, the server's
 * next packet would open it again from the inside.
 */

const MAX_DELETIONS = 100
const FLOW = /dst=(\S+) sport=\d+ dport=(\d+) .*?src=(\S+) dst=\S+ sport=(\d+)/g

/** `addresses` are the machine's own. */
export async function forgetStaleFlows(plan: Plan, addresses: readonly string[]): Promise<void> {
  const listing = await run(['conntrack', '--dump', '--family', 'ipv4', '--proto', 'udp'])
  for (const filter of staleFlows(listing, plan, addresses).slice(0, MAX_DELETIONS)) {
    // It fails if the flow has expired meanwhile.
    await run(['conntrack', '--delete', '--proto', 'udp', ...filter]).catch(() => undefined)
  }
}

/** The flows in conntrack's listing that a forward would send elsewhere, as its filters. */
export function staleFlows(listing: string, plan: Plan, addresses: readonly string[]): string[][] {
  const stale = new Map<string, string[]>()
  for (const [, address = '', digits = '', replyAddress = '', replyPort = ''] of listing.matchAll(
    FLOW,
  )) {
    const port = Number(digits)
    const forward = plan.forwards.find((one) => covers(one, { protocol: 'udp', port }))
    const isSpared = plan.spared.some((one) => one.protocol === 'udp' && one.port === port)
    if (!forward || isSpared || ![...addresses, plan.endpoint].includes(address)) continue
    const wantedPort = forward.targetPort + port - forward.externalPort
    if (replyAddress === forward.targetIp && Number(replyPort) === wantedPort) continue
    const filter = [
      ...['--orig-dst', address, '--orig-port-dst', digits],
      ...['--reply-src', replyAddress, '--reply-port-src', replyPort],
    ]
    stale.set(filter.join(' '), filter)
  }
  return [...stale.values()]
}
