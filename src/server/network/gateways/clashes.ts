import type { State } from '../../state/model.ts'
import type { Route } from '../host/survey.ts'
import { allHosts } from '../hosts.ts'
import {
  addressesOf,
  allImported,
  findImported,
  knownAddress,
  nameOf,
  type Imported,
} from './imported.ts'
import { t } from './messages.ts'
import { contains, overlap, prefixOf } from './networks.ts'

/** Shorter prefixes are how VPNs override the default route. They claim no particular network. */
const SHORTEST_CLAIM = 8
const GATEWAY_LINK = /^croftw[0-9a-f]{6}-/

/** Why the gateway cannot have its addresses on this machine, or null if it can. */
export function addressClash(state: State, gateway: Imported, routes: Route[]): string | null {
  const { subnet } = state.private.network
  const endpointAddress = knownAddress(gateway)
  const taken = [...otherGateways(state, gateway), ...hostNetworks(state, routes)]
  for (const address of addressesOf(gateway)) {
    if (prefixOf(address) < SHORTEST_CLAIM) return t('gateway.subnet-too-wide', { address })
    if (overlap(address, subnet)) return t('gateway.subnet-of-services', { address, subnet })
    const rival = taken.find(({ network }) => overlap(address, network))
    if (rival) return t('gateway.subnet-taken', { address, ...rival })
    if (endpointAddress !== undefined && contains(address, endpointAddress)) {
      return t('gateway.subnet-holds-endpoint', { address })
    }
  }
  return null
}

/** The gateway or service that has the port on which this gateway would listen. */
export function portHolder(state: State, { id, config: { listenPort } }: Imported): string | null {
  if (listenPort === null) return null
  const gateway = allImported(state).find(
    (other) => other.id !== id && other.config.listenPort === listenPort,
  )
  if (gateway) return nameOf(state, gateway.id)
  const service = allHosts(state).find(
    ({ host }) =>
      Object.values(host.bindings).some(({ net }) => net.assignedPort === listenPort) ||
      Object.values(host.bindingRanges).some(
        ({ externalStartPort: first, numberOfPorts }) =>
          listenPort >= first && listenPort < first + numberOfPorts,
      ),
  )
  return service?.packageId ?? null
}

interface Claim {
  network: string
  holder: string
}

function otherGateways(state: State, { id, info }: Imported): Claim[] {
  return allImported(state)
    .filter((other) => other.id !== id)
    .filter((other) => info.type !== 'outbound-only' || other.info.type !== 'outbound-only')
    .flatMap((other) =>
      addressesOf(other).map((network) => ({ network, holder: nameOf(state, other.id) })),
    )
}

function hostNetworks(state: State, routes: Route[]): Claim[] {
  const routed = routes
    .filter(({ device }) => !GATEWAY_LINK.test(device))
    .map(({ device, destination }) => ({ network: destination, holder: device }))
  const attached = Object.entries(state.public.serverInfo.network.gateways)
    .filter(([id, { ipInfo }]) => !findImported(state, id) && !GATEWAY_LINK.test(ipInfo.name))
    .flatMap(([holder, { ipInfo }]) => ipInfo.subnets.map((network) => ({ network, holder })))
  return [...routed, ...attached].filter(({ network }) => prefixOf(network) >= SHORTEST_CLAIM)
}
