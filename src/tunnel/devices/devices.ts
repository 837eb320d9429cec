import { CroftError } from '../../core/error.ts'
import { generateKeyPair, generatePresharedKey } from '../../core/wireguard/keys.ts'
import { overlaps } from '../../server/network/subnet.ts'
import { addressOf, deviceRange, numberOf } from '../ipv4.ts'
import { MAX_DEVICES } from '../limits.ts'
import type { Device, TunnelState } from '../state.ts'
import { subnetAt } from '../subnets/subnets.ts'
import { t } from './messages.ts'

export interface Which {
  subnet?: string | null
  ip: string
}

export interface Placed {
  subnet: string
  ip: string
  device: Device
}

type Rights = Pick<Device, 'kind' | 'allTraffic'>

interface NewDevice extends Rights {
  name: string
  subnet?: string | null
  ip?: string | null
}

export function devicesOf(state: TunnelState): Placed[] {
  return Object.entries(state.public.wg.subnets).flatMap(([subnet, { devices }]) =>
    Object.entries(devices).map(([ip, device]) => ({ subnet, ip, device })),
  )
}

export function deviceAt(state: TunnelState, { subnet, ip }: Which): Placed {
  const found = devicesOf(state).find(
    (one) => one.ip === ip && one.subnet === (subnet ?? one.subnet),
  )
  if (!found) throw new CroftError('NotFound', t('device.unknown', { ip }))
  return found
}

export function addDevice(state: TunnelState, request: NewDevice): { subnet: string; ip: string } {
  if (devicesOf(state).length >= MAX_DEVICES) {
    throw new CroftError('InvalidRequest', t('device.too-many', { limit: MAX_DEVICES }))
  }
  assertNameIsFree(state, request.name)
  const subnet = request.subnet ?? impliedSubnet(state, request.ip)
  const { devices } = subnetAt(state, subnet)
  const ip = request.ip ?? freeAddress(subnet, devices)
  assertAddressIsFree(subnet, devices, ip)

  const { privateKey, publicKey } = generateKeyPair()
  devices[ip] = { name: request.name, ...rightsOf(request), publicKey }
  state.private.deviceKeys[ip] = { privateKey, presharedKey: generatePresharedKey() }
  return { subnet, ip }
}

export function renameDevice(state: TunnelState, which: Which, name: string): void {
  const { ip, device } = deviceAt(state, which)
  assertNameIsFree(state, name, ip)
  device.name = name
}

export function setKind(state: TunnelState, request: Which & Rights): void {
  const { ip, device } = deviceAt(state, request)
  const sources = forwardsTo(state, ip)
  if (request.kind === 'client' && sources.length > 0) {
    const details = { name: device.name, sources: sources.join(', ') }
    throw new CroftError('InvalidRequest', t('device.has-forwards', details))
  }
  Object.assign(device, rightsOf(request))
}

/** Nothing may go on pointing at the address, since the next device can be given it. */
export function removeDevice(state: TunnelState, which: Which): void {
  const { subnet: network, ip } = deviceAt(state, which)
  const subnet = subnetAt(state, network)
  for (const source of forwardsTo(state, ip)) delete state.public.portForwards[source]
  if (subnet.dns.mode === 'device' && subnet.dns.deviceIp === ip) subnet.dns = { mode: 'default' }
  delete subnet.devices[ip]
  delete state.private.deviceKeys[ip]
}

function rightsOf({ kind, allTraffic }: Rights): Rights {
  return { kind, allTraffic: allTraffic || kind === 'server' }
}

function forwardsTo(state: TunnelState, ip: string): string[] {
  return Object.entries(state.public.portForwards)
    .filter(([, { targetIp }]) => targetIp === ip)
    .map(([source]) => source)
}

function impliedSubnet(state: TunnelState, ip?: string | null): string {
  const all = Object.keys(state.public.wg.subnets)
  const implied = all.length === 1 ? all[0] : all.find((subnet) => ip && overlaps(subnet, ip))
  if (implied !== undefined) return implied
  const message =
    all.length === 0 ? t('device.no-subnet') : t('device.which-subnet', { subnets: all.join(', ') })
  throw new CroftError('InvalidRequest', message)
}

function freeAddress(subnet: string, devices: Record<string, Device>): string {
  const [first, last] = deviceRange(subnet)
  for (let number = first; number <= last; number++) {
    if (!devices[addressOf(number)]) return addressOf(number)
  }
  throw new CroftError('InvalidRequest', t('device.subnet-full', { subnet }))
}

function assertAddressIsFree(subnet: string, devices: Record<string, Device>, ip: string): void {
  const [first, last] = deviceRange(subnet)
  if (numberOf(ip) < first || numberOf(ip) > last) {
    const range = { subnet, first: addressOf(first), last: addressOf(last) }
    throw new CroftError('InvalidRequest', t('device.outside-subnet', range))
  }
  const holder = devices[ip]
  if (holder) throw new CroftError('Duplicate', t('device.ip-taken', { ip, name: holder.name }))
}

function assertNameIsFree(state: TunnelState, name: string, except?: string): void {
  const holder = devicesOf(state).find(
    ({ ip, device }) => ip !== except && device.name.toLowerCase() === name.toLowerCase(),
  )
  if (holder) throw new CroftError('Duplicate', t('device.name-taken', { name, ip: holder.ip }))
}

export function keysOf(
  state: TunnelState,
  ip: string,
): { privateKey: string; presharedKey: string } {
  const keys = state.private.deviceKeys[ip]
  if (!keys) throw new CroftError('NotFound', t('device.unknown', { ip }))
  return keys
}
