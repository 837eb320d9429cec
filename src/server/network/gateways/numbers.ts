/* Whatever an imported gateway has on the machine derives from its id and the server's instance. */

export const MAX_GATEWAYS = 16
const ID_PREFIX = 'wg:'
/** The low bits of a mark, which tell one server's ways out apart. */
const WAYS = 64
/** Ways through the machine's own interfaces are numbered after the imported gateways. */
export const MAX_INTERFACE_WAYS = WAYS - MAX_GATEWAYS - 1

export function gatewayId(number: number): string {
  return `${ID_PREFIX}${number}`
}

export function isImportedId(id: string): boolean {
  return id.startsWith(ID_PREFIX)
}

export function numberOf(id: string): number {
  return Number(id.slice(ID_PREFIX.length))
}

export function linkPrefix(instance: string): string {
  return `croftw${instance}-`
}

export function linkOf(instance: string, id: string): string {
  return `${linkPrefix(instance)}${numberOf(id)}`
}

/**
 * The firewall mark of a way out, which is also the number of its routing table. Way 0 is the
 * machine's own route. Bits 14 to 23 stay clear, since Tailscale and Kubernetes test those.
 */
export function markOf(instance: string, way: number): number {
  const [high, low] = [byteOf(instance, 0), byteOf(instance, 1)]
  return ((0x40 | (high & 0x3f)) << 24) | (low * WAYS + way)
}

export function hex(mark: number): string {
  return `0x${mark.toString(16)}`
}

export function isOurMark(instance: string, mark: number): boolean {
  return mark >= markOf(instance, 0) && mark < markOf(instance, WAYS)
}

/**
 * The address from which the resolver asks through a gateway. Node cannot mark a socket, and the
 * gateway's own address would not do: a provider often gives all its files the same.
 */
export function resolverAddress(instance: string, id: string): string {
  return `169.254.${1 + (byteOf(instance, 2) & 0x7f)}.${numberOf(id)}`
}

function byteOf(instance: string, index: number): number {
  return Buffer.from(instance, 'hex')[index] ?? 0
}
