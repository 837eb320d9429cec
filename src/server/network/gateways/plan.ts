import { isPrivateAddress } from '../../../core/ip/private.ts'
import { own } from '../../../core/own.ts'
import { DEFAULT_MTU } from '../../../core/wireguard/config.ts'
import type { State } from '../../state/model.ts'
import { linkNames } from '../host/links.ts'
import type { Route } from '../host/survey.ts'
import { slotAddress } from '../subnet.ts'
import { addressesOf, allImported, endpointName, findImported } from './imported.ts'
import type { Imported } from './imported.ts'
import { addressOf, contains, prefixOf } from './networks.ts'
import { linkOf, markOf, MAX_GATEWAYS, MAX_INTERFACE_WAYS } from './numbers.ts'
import { numberOf, resolverAddress } from './numbers.ts'
import { outboundOf } from './outbound.ts'

const CROFT_LINK = /^croftw?[0-9a-f]{6}-/
/** No private range is wider, and a VPN's override of the default route is. */
const WIDEST_LAN = 8

/** A way out of the machine. Packets with its mark are routed by the table of that number. */
export interface Way {
  link: string
  mark: number
  router: string | null
}

/** The way through an imported gateway. */
export interface Tunnel extends Way {
  inbound: boolean
  /** Without prefixes. */
  addresses: string[]
  mtu: number
  resolver: string
}

/** A sandbox that does not take the machine's route. */
export interface Detour {
  link: string
  address: string
  gateway: string
  /** Null if its gateway is gone, which leaves it no way out. */
  way: Way | null
}

export interface MachineDetour {
  tunnel: Tunnel
  /** The networks that the machine is on. */
  attached: string[]
  /** The tunnel's name servers, whose private addresses are not the LAN's. */
  nameServers: string[]
  /** What must be resolved for the tunnel to come up. */
  endpointName: string | null
}

export interface GatewayPlan {
  instance: string
  subnet: string
  tunnels: Tunnel[]
  detours: Detour[]
  /** The private IPv4 networks to which the machine has a route of their own. */
  lan: string[]
  machine: MachineDetour | null
}

export function gatewayPlan(state: State, instance: string, routes: Route[]): GatewayPlan {
  const lan = routes
    .filter(({ device }) => !CROFT_LINK.test(device))
    .map(({ destination }) => destination)
    .filter((network) => prefixOf(network) >= WIDEST_LAN && isPrivateAddress(addressOf(network)))
  return {
    instance,
    subnet: state.private.network.subnet,
    tunnels: allImported(state).map((imported) => tunnelOf(imported, instance)),
    detours: detoursOf(state, instance, routes),
    lan: [...new Set(lan)],
    machine: machineOf(state, instance, lan),
  }
}

function tunnelOf({ id, info, config }: Imported, instance: string): Tunnel {
  return {
    link: linkOf(instance, id),
    mark: markOf(instance, numberOf(id)),
    router: null,
    inbound: info.type === 'inbound-outbound',
    addresses: config.addresses.map(addressOf),
    mtu: config.mtu ?? DEFAULT_MTU,
    resolver: resolverAddress(instance, id),
  }
}

function detoursOf(state: State, instance: string, routes: Route[]): Detour[] {
  const { subnet, links, connected, defaultGateway } = state.private.network
  const chosen = connected.flatMap((id) => {
    const [link, gateway] = [own(links, id), outboundOf(state, id)]
    return link && gateway !== null && gateway !== defaultGateway ? { ...link, gateway } : []
  })
  const interfaces = [...new Set(chosen.map(({ gateway }) => gateway))]
    .filter((gateway) => !findImported(state, gateway))
    .toSorted()

  function wayOf(id: string): Way | null {
    const imported = findImported(state, id)
    if (imported) return tunnelOf(imported, instance)
    const link = own(state.public.serverInfo.network.gateways, id)?.ipInfo.name
    const index = interfaces.indexOf(id)
    if (link === undefined || index >= MAX_INTERFACE_WAYS) return null
    const route = routes.find(
      ({ device, destination }) => device === link && destination.endsWith('/0'),
    )
    return { link, mark: markOf(instance, MAX_GATEWAYS + 1 + index), router: route?.router ?? null }
  }

  return chosen.map(({ slot, gateway }) => ({
    link: linkNames(instance).of(slot),
    address: slotAddress(subnet, slot),
    gateway,
    way: wayOf(gateway),
  }))
}

function machineOf(state: State, instance: string, lan: string[]): MachineDetour | null {
  const { defaultOutbound, machineOutbound, gateways } = state.public.serverInfo.network
  const imported = findImported(state, defaultOutbound)
  if (!machineOutbound || !imported) return null
  const attached = Object.entries(gateways).flatMap(([id, { ipInfo }]) => {
    const other = findImported(state, id)
    return other ? addressesOf(other) : ipInfo.subnets
  })
  return {
    tunnel: tunnelOf(imported, instance),
    attached: [...new Set(attached)],
    nameServers: imported.config.dns.filter(
      (server) => ![...lan, ...attached].some((network) => contains(network, server)),
    ),
    endpointName: endpointName(imported.config),
  }
}
