import { isIPv4 } from 'node:net'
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
  const httpPort = adminPortsOf(state)?.http
  const offers: Exposure[][] = []
  const redirects: Exposure[] = []
  for (const { packageId, host } of allHosts(state)) {
    const domains = Object.keys({ ...host.publicDomains, ...host.privateDomains })
    for (const binding of Object.values(host.bindings)) {
      const exposures = exposuresOf(state, binding)
      const plain = exposures.filter(({ port }) => port === binding.net.assignedPort)
      const tls = exposures.filter((one) => !plain.includes(one))
      offers.push(tls, packageId === null ? plain : [])
      if (httpPort === undefined) continue
      // A domain's redirect to HTTPS, and its ACME challenge, come to the admin HTTP port.
      const named = tls.filter(({ hostname }) => domains.includes(hostname))
      redirects.push(...named.map((one) => ({ ...one, port: httpPort, ssl: false })))
    }
  }
  return doorsOf(state, offers, redirects)
}

function plainPortsOf(binding: Binding | RangeBinding): { port: number | null; count: number } {
  return 'net' in binding
    ? { port: binding.net.assignedPort, count: 1 }
    : { port: binding.externalStartPort, count: binding.numberOfPorts }
}
