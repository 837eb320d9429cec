import { isIPv4 } from 'node:net'
import { isPrivateAddress } from '../../core/ip/private.ts'
import { hostSockets, type Programs, type Protocol } from '../../server/network/host/sockets.ts'
import { surveyHost, type Survey } from '../../server/network/host/survey.ts'

export interface MachineNetwork {
  network: string
  link: string
}

/** A port on which something waits for the outside. */
export interface Listener {
  protocol: Protocol
  port: number
  /** Null for the tunnel itself. */
  program: string | null
}

/** The machine at one moment, without the tunnel's own link. */
export interface Machine {
  /** Of both families, without loopback. Public IPv4 comes first, then that of the default route. */
  addresses: string[]
  networks: MachineNetwork[]
  /** The interfaces that lead to the internet. */
  uplinks: string[]
  bridges: string[]
  listeners: Listener[]
}

interface Own {
  link: string
  wgPort: number
  httpsPort: number
}

export async function surveyMachine(own: Own, programs: Programs): Promise<Machine> {
  const [survey, sockets] = await Promise.all([surveyHost(null), hostSockets()])
  const network = describeNetwork(survey, own.link)
  const listeners: Listener[] = [
    { protocol: 'udp', port: own.wgPort, program: null },
    { protocol: 'tcp', port: own.httpsPort, program: null },
  ]
  for (const socket of sockets) {
    const { protocol, port, address } = socket
    const isOutward = address === null || (isIPv4(address) && network.addresses.includes(address))
    if (!isOutward || listeners.some((one) => one.protocol === protocol && one.port === port))
      continue
    listeners.push({ protocol, port, program: await programs.nameOf(socket) })
  }
  return { ...network, listeners }
}

export function describeNetwork(survey: Survey, ownLink: string): Omit<Machine, 'listeners'> {
  const interfaces = Object.values(survey.gateways)
    .map(({ ipInfo }) => ipInfo)
    .filter(({ name, deviceType }) => name !== ownLink && deviceType !== 'loopback')
  const held = interfaces.flatMap(({ name, subnets }) =>
    subnets.map((network) => ({ link: name, network, address: network.replace(/\/.*/, '') })),
  )
  const rankOf = ({ link, address }: (typeof held)[number]): number =>
    (isIPv4(address) ? 0 : 4) +
    (isPrivateAddress(address) ? 2 : 0) +
    (link === survey.defaultGateway ? 0 : 1)
  const ipv4 = held.filter(({ address }) => isIPv4(address))
  const routed = survey.routes
    .filter(({ device }) => device !== ownLink)
    .map(({ device, destination }) => ({ link: device, network: destination }))
  const uplinks = ipv4.filter(
    ({ link, address }) => link === survey.defaultGateway || !isPrivateAddress(address),
  )
  return {
    addresses: held.toSorted((a, b) => rankOf(a) - rankOf(b)).map(({ address }) => address),
    networks: [...routed, ...ipv4.map(({ link, network }) => ({ link, network }))],
    uplinks: [...new Set(uplinks.map(({ link }) => link))],
    bridges: interfaces.filter(({ deviceType }) => deviceType === 'bridge').map(({ name }) => name),
  }
}
