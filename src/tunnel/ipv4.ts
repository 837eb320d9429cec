/* IPv4 networks, written as `10.59.0.0/24`. */

export function numberOf(address: string): number {
  return address.split(/[./]/, 4).reduce((sum, part) => sum * 256 + Number(part), 0)
}

export function addressOf(number: number): string {
  return [24, 16, 8, 0].map((shift) => (number >>> shift) & 255).join('.')
}

export function prefixOf(network: string): number {
  return Number(network.split('/')[1] ?? 32)
}

/** The network that an address with a prefix lies in. */
export function networkOf(cidr: string): string {
  const number = numberOf(cidr)
  return `${addressOf(number - (number % sizeOf(cidr)))}/${prefixOf(cidr)}`
}

/** The tunnel's own address in a subnet. */
export function gatewayOf(subnet: string): string {
  return addressOf(numberOf(subnet) + 1)
}

/** The first and the last address that a device can have, as numbers. */
export function deviceRange(subnet: string): [first: number, last: number] {
  return [numberOf(subnet) + 2, numberOf(subnet) + sizeOf(subnet) - 2]
}

function sizeOf(network: string): number {
  return 2 ** (32 - prefixOf(network))
}
