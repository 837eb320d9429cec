import { isIP } from 'node:net'
import type { Addresses, Host, HostnameInfo } from '../../package/abi/network.ts'
import { isInternal, isIp, isOn, socketOf } from '../../package/abi/switches.ts'
import { allBindings } from './hosts.ts'
import { emptyAddresses } from './state.ts'

type Off = Addresses['disabled'][number]

const ANY_LOCAL_NAME = '*.local'

/**
 * A lease ends and a server is renamed, and what was off must not open by that. So `disabled` also
 * holds the place of such an address, as `ipv4%eth0` or `*.local`, which no SDK takes for a name.
 * Whatever turns up in that place is off, unless it is in `enabled`.
 */
function placeOf(address: HostnameInfo): string | null {
  const { metadata } = address
  if (metadata.kind === 'mdns') return ANY_LOCAL_NAME
  if (metadata.kind !== 'ipv4' && metadata.kind !== 'ipv6') return null
  return address.public || isInternal(address) ? null : `${metadata.kind}%${metadata.gateway}`
}

/** What `disabled` should be once `available` is listed. */
export function carriedOver({ enabled, disabled }: Addresses, available: HostnameInfo[]): Off[] {
  const isGone = ([name]: Off): boolean =>
    isChangeable(name) && !available.some(({ hostname }) => hostname === name)
  const arrivals = available.flatMap((address): Off[] => {
    const { hostname, port } = address
    const place = placeOf(address)
    if (place === null || port === null || !has(disabled, [place, port])) return []
    return enabled.includes(socketOf(hostname, port)) ? [] : [[hostname, port]]
  })
  return unique([...disabled.filter((off) => !isGone(off)), ...arrivals])
}

export function setSwitch(addresses: Addresses, address: HostnameInfo, on: boolean): void {
  const { hostname } = address
  const port = address.port ?? 0
  if (address.public && isIp(address)) return setPublicIp(addresses, address, on)
  setDisabled(addresses, [hostname, port], !on)

  const place = placeOf(address)
  if (place === null) return
  const there = addresses.available.filter((one) => placeOf(one) === place && one.port === port)
  const isGuarded = there.some((one) => has(addresses.disabled, [one.hostname, port]))
  setDisabled(addresses, [place, port], isGuarded)
  for (const one of there) {
    setEnabled(addresses, socketOf(one.hostname, port), isGuarded && isOn(one, addresses))
  }
}

function setPublicIp(addresses: Addresses, { hostname, port }: HostnameInfo, on: boolean): void {
  setEnabled(addresses, socketOf(hostname, port), on)
  if (on) return
  // Or an earlier address, which the owner can no longer see, would be on if it came back.
  const listed = addresses.available.map((one) => socketOf(one.hostname, one.port))
  addresses.enabled = addresses.enabled.filter((socket) => {
    const [name, itsPort] = partsOf(socket)
    return listed.includes(socket) || itsPort !== port || isIP(name) !== isIP(hostname)
  })
}

export function setDisabled(addresses: Addresses, off: Off, isListed: boolean): void {
  const others = addresses.disabled.filter((other) => !has([off], other))
  addresses.disabled = isListed ? [...others, off] : others
}

function setEnabled(addresses: Addresses, socket: string, isListed: boolean): void {
  const others = addresses.enabled.filter((other) => other !== socket)
  addresses.enabled = isListed ? [...others, socket] : others
}

/** Switches stay with a binding whose ports change. */
export function movePorts(addresses: Addresses, moves: ReadonlyMap<number, number>): void {
  const moved = (port: number): number => moves.get(port) ?? port
  addresses.disabled = unique(addresses.disabled.map(([name, port]) => [name, moved(port)]))
  addresses.enabled = addresses.enabled
    .map(partsOf)
    .map(([name, port]) => socketOf(name, moved(port)))
  // These say which binding has a domain on the shared port, until they are derived again.
  for (const address of addresses.available) {
    if (address.port !== null && address.metadata.kind !== 'plugin')
      address.port = moved(address.port)
  }
}

/** A port that a binding gains is off wherever another of its ports is. */
export function extendToPort(addresses: Addresses, port: number): void {
  const { disabled } = addresses
  addresses.disabled = unique([...disabled, ...disabled.map(([name]): Off => [name, port])])
}

/** For a new binding. A public domain that the owner has kept from some ports is not for it either. */
export function firstAddresses(host: Host, ports: number[]): Addresses {
  const off = allBindings(host).flatMap(({ addresses }) => addresses.disabled.map(([name]) => name))
  const disabled = Object.keys(host.publicDomains)
    .filter((fqdn) => off.includes(fqdn))
    .flatMap((fqdn) => ports.map((port): Off => [fqdn, port]))
  return { ...emptyAddresses(), disabled }
}

export function forgetNames(addresses: Addresses, isMeant: (name: string) => boolean): void {
  addresses.disabled = addresses.disabled.filter(([name]) => !isMeant(name))
  addresses.enabled = addresses.enabled.filter((socket) => !isMeant(partsOf(socket)[0]))
}

export function forgetPlaces(addresses: Addresses, gateway: string): void {
  forgetNames(addresses, (name) => name.endsWith(`%${gateway}`))
}

function isChangeable(name: string): boolean {
  return isIP(name) !== 0 || (name.endsWith('.local') && name !== ANY_LOCAL_NAME)
}

function partsOf(socket: string): Off {
  const colon = socket.lastIndexOf(':')
  return [socket.slice(0, colon).replace(/^\[|\]$/g, ''), Number(socket.slice(colon + 1))]
}

function has(list: Off[], [name, port]: Off): boolean {
  return list.some((off) => off[0] === name && off[1] === port)
}

function unique(list: Off[]): Off[] {
  return list.filter((off, index) => !has(list.slice(0, index), off))
}
