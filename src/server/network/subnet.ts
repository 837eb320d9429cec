import { CroftError } from '../../core/error.ts'
import { own } from '../../core/own.ts'
import type { State } from '../state/model.ts'
import { t } from './messages.ts'
import { DEFAULT_SUBNET } from './state.ts'

/** A /24 less its own address, the gateway's and the broadcast address. */
export const MAX_SANDBOXES = 253

/** Shorter prefixes are how VPNs override the default route. They claim no particular network. */
const SHORTEST_CLAIM = 8

/** Tried in this order. A VPN may well route the whole of one or two private ranges. */
const FALLBACKS = ['10.0', '172.30', '192.168']

/** The host's address in the sandboxes' subnet. */
export function gatewayAddress(subnet: string): string {
  return subnet.replace(/\d+\/24$/, '1')
}

export function slotAddress(subnet: string, slot: number): string {
  if (!Number.isInteger(slot) || slot < 0 || slot >= MAX_SANDBOXES) {
    throw new CroftError('Network', t('network.subnet-full', { limit: MAX_SANDBOXES }))
  }
  return subnet.replace(/\d+\/24$/, String(slot + 2))
}

/** A package keeps its address while it has no sandbox. Null if it has never had one. */
export function packageAddress(state: State, id: string): string | null {
  const { subnet, links } = state.private.network
  const link = own(links, id)
  return link ? slotAddress(subnet, link.slot) : null
}

/** Whether two IPv4 networks or addresses have an address in common. */
export function overlaps(a: string, b: string): boolean {
  const size = 2 ** (32 - Math.min(prefixOf(a), prefixOf(b)))
  return Math.floor(numberOf(a) / size) === Math.floor(numberOf(b) / size)
}

/** Whether a route to `destination` is a reason to keep sandboxes out of `subnet`. */
export function claims(destination: string, subnet: string): boolean {
  return isParticular(destination) && overlaps(destination, subnet)
}

/** Whether `destination` is a particular network, and not a way to override the default route. */
export function isParticular(destination: string): boolean {
  return prefixOf(destination) >= SHORTEST_CLAIM
}

/** Stays with `earlier` if it can, since packages write addresses into their configuration. */
export function chooseSubnet(earlier: string, taken: readonly string[]): string {
  // Home routers favour 0, 1 and 2 as the third number, and the machine may move behind one.
  const others = FALLBACKS.flatMap((start) =>
    Array.from({ length: 253 }, (_, index) => `${start}.${index + 3}.0/24`),
  )
  const free = [earlier, DEFAULT_SUBNET, ...others].find(
    (subnet) => !taken.some((destination) => claims(destination, subnet)),
  )
  if (!free) throw new CroftError('Network', t('network.no-subnet'))
  return free
}

function prefixOf(network: string): number {
  return Number(network.split('/')[1] ?? 32)
}

function numberOf(network: string): number {
  return network.split(/[./]/, 4).reduce((sum, part) => sum * 256 + Number(part), 0)
}
