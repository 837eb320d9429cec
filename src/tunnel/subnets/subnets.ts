import { CroftError } from '../../core/error.ts'
import { own } from '../../core/own.ts'
import { claims, overlaps } from '../../server/network/subnet.ts'
import { gatewayOf, prefixOf } from '../ipv4.ts'
import { MAX_SUBNETS, PREFIXES } from '../limits.ts'
import type { MachineNetwork } from '../router/machine.ts'
import type { Subnet, SubnetDns, TunnelState } from '../state.ts'
import { t } from './messages.ts'

/** A server serves its private addresses only to devices that have one. */
const USABLE = ['10.0.0.0/8', '100.64.0.0/10', '172.16.0.0/12', '192.168.0.0/16']

/** Far from what home routers, Docker and Croft's sandboxes take. A cloud may route a whole range. */
const CHOICES = ['10.59', '172.29', '192.168']

interface DnsChoice {
  mode: SubnetDns['mode']
  deviceIp?: string | null
  servers?: string[] | null
}

export function subnetAt(state: TunnelState, network: string): Subnet {
  const subnet = own(state.public.wg.subnets, network)
  if (!subnet) throw new CroftError('NotFound', t('subnet.unknown', { subnet: network }))
  return subnet
}

export function listSubnets(state: TunnelState) {
  return Object.entries(state.public.wg.subnets).map(([subnet, { name, dns, devices }]) => ({
    subnet,
    name,
    dns,
    devices: Object.keys(devices).length,
  }))
}

/** Returns the new subnet's network. */
export function addSubnet(
  state: TunnelState,
  { name, subnet }: { name: string; subnet?: string | null },
  machine: readonly MachineNetwork[],
): string {
  const { subnets } = state.public.wg
  if (Object.keys(subnets).length >= MAX_SUBNETS) {
    throw new CroftError('InvalidRequest', t('subnet.too-many', { limit: MAX_SUBNETS }))
  }
  assertNameIsFree(state, name)
  const network = subnet ?? freeNetwork(state, machine)
  const prefix = prefixOf(network)
  const fits = prefix >= PREFIXES.shortest && prefix <= PREFIXES.longest
  if (!fits || !USABLE.some((range) => overlaps(range, network))) {
    const rule = { ...PREFIXES, subnet: network, ranges: USABLE.join(', ') }
    throw new CroftError('InvalidRequest', t('subnet.unusable', rule))
  }
  const clash = clashOf(state, network, machine)
  if (clash !== null) throw new CroftError('Duplicate', clash)
  subnets[network] = { name, dns: { mode: 'default' }, devices: {} }
  return network
}

export function renameSubnet(state: TunnelState, network: string, name: string): void {
  const subnet = subnetAt(state, network)
  assertNameIsFree(state, name, network)
  subnet.name = name
}

export function removeSubnet(state: TunnelState, network: string): void {
  const names = Object.values(subnetAt(state, network).devices).map(({ name }) => name)
  if (names.length > 0) {
    const devices = names.slice(0, 10).join(', ')
    throw new CroftError('InvalidRequest', t('subnet.has-devices', { subnet: network, devices }))
  }
  delete state.public.wg.subnets[network]
}

export function setDns(state: TunnelState, network: string, choice: DnsChoice): void {
  const subnet = subnetAt(state, network)
  const { mode, deviceIp } = choice
  const servers = [...new Set(choice.servers)]
  if (mode === 'default') {
    subnet.dns = { mode }
  } else if (mode === 'device') {
    if (!deviceIp || !own(subnet.devices, deviceIp)) {
      throw new CroftError('InvalidRequest', t('subnet.dns-needs-device', { subnet: network }))
    }
    subnet.dns = { mode, deviceIp }
  } else {
    const ours = Object.keys(state.public.wg.subnets).map(gatewayOf)
    if (servers.length === 0 || servers.some((server) => ours.includes(server))) {
      throw new CroftError('InvalidRequest', t('subnet.dns-needs-servers'))
    }
    subnet.dns = { mode, servers }
  }
}

/** The machine's own network that `subnet` would hide. */
export function hiddenBy(
  subnet: string,
  machine: readonly MachineNetwork[],
): MachineNetwork | undefined {
  return machine.find(({ network }) => claims(network, subnet))
}

function freeNetwork(state: TunnelState, machine: readonly MachineNetwork[]): string {
  // Two tunnels of one owner should not both begin with the same subnet.
  const thirds = Array.from({ length: 64 }, (_, index) => 190 + ((seedOf(state) + index) % 64))
  const free = CHOICES.flatMap((start) => thirds.map((third) => `${start}.${third}.0/24`)).find(
    (network) => clashOf(state, network, machine) === null,
  )
  if (!free) throw new CroftError('Network', t('subnet.none-free'))
  return free
}

function seedOf(state: TunnelState): number {
  return Buffer.from(state.public.wg.publicKey, 'base64').readUInt8(0)
}

function clashOf(
  state: TunnelState,
  subnet: string,
  machine: readonly MachineNetwork[],
): string | null {
  const ours = listSubnets(state).find((other) => overlaps(other.subnet, subnet))
  if (ours) return t('subnet.overlaps-subnet', { subnet, name: ours.name, network: ours.subnet })
  const hidden = hiddenBy(subnet, machine)
  return hidden ? t('subnet.overlaps-machine', { subnet, ...hidden }) : null
}

function assertNameIsFree(state: TunnelState, name: string, except?: string): void {
  const holder = listSubnets(state).find(
    (other) => other.subnet !== except && other.name.toLowerCase() === name.toLowerCase(),
  )
  if (holder) throw new CroftError('Duplicate', t('subnet.name-taken', holder))
}
