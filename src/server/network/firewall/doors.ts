import { isIP } from 'node:net'
import { onLink } from '../../../core/ip/on-link.ts'
import { own } from '../../../core/own.ts'
import { SANDBOX_GATEWAY } from '../../../package/abi/network.ts'
import type { State } from '../../state/model.ts'
import { localAddresses, LOOPBACK_GATEWAY } from '../addresses.ts'
import type { Exposure } from '../exposures.ts'

/** Whom something lets in. `private` is clients with a private address. */
type Admits = 'nobody' | 'private' | 'anyone'

/** A port of one of the machine's addresses that is switched on. */
export interface Door {
  address: string
  port: number
  public: boolean
  /** The links by which nobody may come to it. */
  barred: string[]
  /** The links by which only clients with a private address may, although it is public. */
  privateOn: string[]
}

/** An interface by which other machines come, and on which the owner has switches. */
interface Way {
  gateway: string
  link: string
  addresses: string[]
  /** Whether it is plugged into the network of an address. A tunnel never is. */
  isOnLink(address: string): boolean
}

/** All the exposures of one thing that is served, such as a binding's TLS. */
type Offer = Exposure[]

/** What arrives at one port of one address, each with the offer that it is a part of. */
type Arrivals = (Exposure & { offer: Offer | null })[]

/** `extras` give nothing away, so they open their own door and bear on no other link. */
export function doorsOf(state: State, offers: Offer[], extras: Exposure[] = []): Door[] {
  const ways = waysOf(state)
  const arrivals: Arrivals = [
    ...offers.flatMap((offer) => offer.map((one) => ({ ...one, offer }))),
    ...extras.map((one) => ({ ...one, offer: null })),
  ]
  const places = Map.groupBy(arrivals, ({ address, port }) => `${address} ${port}`)
  return [...places.values()].flatMap((here) => {
    const [first] = here
    if (!first) return []
    const { address, port } = first
    const byLink = Map.groupBy(isForThisMachine(first) ? [] : ways, (way) =>
      admitsBy(way, address, here),
    )
    const links = (admitted: Admits): string[] =>
      byLink.get(admitted)?.map(({ link }) => link) ?? []
    const isPublic = admits(here) === 'anyone'
    const privateOn = isPublic ? links('private') : []
    return { address, port, public: isPublic, barred: links('nobody'), privateOn }
  })
}

/**
 * Linux answers for any of its addresses on any interface, which a subnet router and a machine with
 * two cables rely on. So another interface's door is open to those whose own gateway offers them
 * all that is behind it.
 */
function admitsBy(way: Way, address: string, here: Arrivals): Admits {
  const isOnWay = ({ gateway }: Exposure): boolean => gateway === way.gateway
  if (way.addresses.includes(address)) return admits(here.filter(isOnWay))
  // With a cable and Wi-Fi to one network, a packet for either address may come by either link.
  if (way.isOnLink(address)) return admits(here)

  const isSameFamily = (other: string): boolean => isIP(other) === isIP(address)
  const hasFamily = way.addresses.some(isSameFamily)
  const counts = (one: Exposure): boolean =>
    isOnWay(one) && (!hasFamily || isSameFamily(one.address))
  const onWay = (arrivals: Arrivals): Admits[] =>
    arrivals.flatMap(({ offer }) => (offer ? admits(offer.filter(counts)) : []))

  const all = onWay(here)
  if (all.length === 0 || all.includes('nobody')) return 'nobody'
  const open = onWay(here.filter((one) => one.public))
  return open.length > 0 && !open.includes('private') ? 'anyone' : 'private'
}

function admits(exposures: Exposure[]): Admits {
  if (exposures.length === 0) return 'nobody'
  return exposures.some((one) => one.public) ? 'anyone' : 'private'
}

/** Any other interface, such as Docker's bridge or one that `--listen` leaves out, has no switch. */
function waysOf(state: State): Way[] {
  const { gateways, wireguard } = state.public.serverInfo.network
  const locals = localAddresses(state)
  return Object.entries(gateways)
    .filter(([id]) => id !== LOOPBACK_GATEWAY && id !== SANDBOX_GATEWAY)
    .map(([gateway, { ipInfo }]) => ({
      gateway,
      link: ipInfo.name,
      isOnLink: onLink(own(wireguard, gateway) ? [] : ipInfo.subnets),
      addresses: locals.filter((one) => one.gateway === gateway).map(({ address }) => address),
    }))
    .filter(({ gateway, addresses }) => addresses.length > 0 || own(wireguard, gateway))
}

/** No packet for these gets in from another machine, so they need no rule about links. */
function isForThisMachine({ gateway, address }: Exposure): boolean {
  return gateway === SANDBOX_GATEWAY || address === '::1' || address.startsWith('127.')
}
