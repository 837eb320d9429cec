import { LOOPBACK_GATEWAY, SANDBOX_GATEWAY } from './gateways.ts'
import type { Addresses, HostnameInfo } from './network.ts'

/** Whether an address is on, by the rules that a package's SDK applies to the same record. */
export function isOn(address: HostnameInfo, addresses: Addresses): boolean {
  if (isInternal(address)) return true
  const { hostname, port } = address
  if (address.public && isIp(address)) return addresses.enabled.includes(socketOf(hostname, port))
  const isOff = addresses.disabled.some((off) => off[0] === hostname && off[1] === (port ?? 0))
  return !isOff && !leadsNowhere(address, addresses)
}

/** Not the machine's and the sandboxes' own, nor `.local` while its IP addresses are all off. */
export function canSwitch(address: HostnameInfo, addresses: Addresses): boolean {
  return !isInternal(address) && !leadsNowhere(address, addresses)
}

export function isInternal(address: HostnameInfo): boolean {
  const gateway = gatewayOf(address)
  return gateway === LOOPBACK_GATEWAY || gateway === SANDBOX_GATEWAY
}

export function isIp({ metadata }: HostnameInfo): boolean {
  return metadata.kind === 'ipv4' || metadata.kind === 'ipv6'
}

/** Null for a name that is on several gateways, or on none. */
export function gatewayOf({ metadata }: HostnameInfo): string | null {
  return 'gateway' in metadata ? metadata.gateway : null
}

/** As `enabled` spells it. */
export function socketOf(hostname: string, port: number | null): string {
  return `${hostname.includes(':') ? `[${hostname}]` : hostname}:${port ?? 0}`
}

/** The `.local` name is only another name for the private addresses of its gateways. */
function leadsNowhere({ metadata, port }: HostnameInfo, addresses: Addresses): boolean {
  if (metadata.kind !== 'mdns') return false
  return !addresses.available.some(
    (other) =>
      isIp(other) &&
      !other.public &&
      other.port === port &&
      metadata.gateways.includes(gatewayOf(other) ?? '') &&
      isOn(other, addresses),
  )
}
