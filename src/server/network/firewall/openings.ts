import { isIP, isIPv4 } from 'node:net'
import type { Binding, RangeBinding } from '../../../package/abi/network.ts'
import type { State } from '../../state/model.ts'
import { adminPortsOf } from '../admin.ts'
import { exposuresOf, type Exposure } from '../exposures.ts'
import { allHosts } from '../hosts.ts'
import { packageAddress } from '../subnet.ts'
import { doorsOf, type Door } from './doors.ts'
import type { Endpoint } from './plan.ts'

/** `count` ports, TCP and UDP, that lead from addresses of the machine into a sandbox. */
export interface Forward {
  packageId: string
  doors: Door[]
  port: number
  count: number
  to: Endpoint
  /** It leads around a gate, and so is for the host and for the services that may reach it. */
  restricted: boolean
}

/** The plain ports and ranges of the packages that have a sandbox. */
export function forwardsOf(state: State): Forward[] {
  return allHosts(state).flatMap(({ packageId, host }) => {
    if (packageId === null || !state.private.network.connected.includes(packageId)) return []
    const address = packageAddress(state, packageId)
    if (address === null) return []

    const all = [...Object.entries(host.bindings), ...Object.entries(host.bindingRanges)]
    return all.flatMap(([internalPort, binding]) => {
      const { port, count } = plainPortsOf(binding)
      const plain = exposuresOf(state, binding).filter(
        (one) => one.port === port && isIPv4(one.address),
      )
      if (port === null || plain.length === 0) return []
      const to = { address, port: Number(internalPort) }
      const restricted = 'options' in binding && Boolean(binding.options.addSsl?.auth)
      return { packageId, doors: doorsOf(state, [plain]), port, count, to, restricted }
    })
  })
}

export function covers(forward: Forward, port: number): boolean {
  return port >= forward.port && port < forward.port + forward.count
}

/** Where the edge is meant to answer: on the admin ports, and wherever it terminates TLS. */
export function edgeDoorsOf(state: State): Door[] {
  const bindings = allHosts(state).flatMap(({ packageId, host }) =>
    Object.values(host.bindings).map((binding) => {
      const exposures = exposuresOf(state, binding)
      const isPlain = ({ port }: Exposure): boolean => port === binding.net.assignedPort
      const tls = exposures.filter((one) => !isPlain(one))
      return { exposures, offers: packageId === null ? [tls, exposures.filter(isPlain)] : [tls] }
    }),
  )
  const offers = bindings.flatMap((binding) => binding.offers)
  const all = bindings.flatMap((binding) => binding.exposures)
  return doorsOf(state, offers, redirectsOf(state, all))
}

/** A domain's redirect to HTTPS, and its ACME challenge, come to the admin HTTP port. */
function redirectsOf(state: State, exposures: Exposure[]): Exposure[] {
  const port = adminPortsOf(state)?.http
  if (port === undefined) return []
  return exposures
    .filter((one) => one.public && isIP(one.hostname) === 0)
    .map((one) => ({ ...one, port, ssl: false }))
}

function plainPortsOf(binding: Binding | RangeBinding): { port: number | null; count: number } {
  return 'net' in binding
    ? { port: binding.net.assignedPort, count: 1 }
    : { port: binding.externalStartPort, count: binding.numberOfPorts }
}
