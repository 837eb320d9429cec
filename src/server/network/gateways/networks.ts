import { BlockList, isIPv4 } from 'node:net'

/* A network is `ip/prefix`, of either family. Its address may have host bits. */

export function addressOf(network: string): string {
  return network.replace(/\/.*/, '')
}

export function isV4(network: string): boolean {
  return isIPv4(addressOf(network))
}

export function prefixOf(network: string): number {
  return Number(network.split('/')[1] ?? (isV4(network) ? 32 : 128))
}

/** The network that holds this one's address alone. */
export function alone(network: string): string {
  return `${addressOf(network)}/${prefixOf(addressOf(network))}`
}

export function contains(network: string, address: string): boolean {
  if (isV4(network) !== isV4(address)) return false
  const family = isV4(network) ? 'ipv4' : 'ipv6'
  const list = new BlockList()
  list.addSubnet(addressOf(network), prefixOf(network), family)
  return list.check(address, family)
}

export function overlap(a: string, b: string): boolean {
  return contains(a, addressOf(b)) || contains(b, addressOf(a))
}
