import { BlockList, isIP, isIPv4 } from 'node:net'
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
  /** The networks that it is plugged into. A tunnel has none. */
  subnets: string[]
}

/**
 * The doors of `offers`, each of which is all the exposures of one thing that is served. `extras`
 * give nothing away, and so open their own door without bearing on who may come by other links.
 */
export function doorsOf(state: State, offers: Exposure[][], extras: Exposure[] = []): Door[] {
  const ways = waysOf(state)
  const places = Map.groupBy([...offers.flat(), ...extras], (one) => `${one.address} ${one.port}`)
  return [...places.values()].flatMap((here) => {
    const [first] = here
    if (!first) return []
    const { address, port } = first
    const isPublic = admits(here) === 'anyone'
    const links = (wanted: Admits): string[] =>
      (isForThisMachine(first) ? [] : ways)
        .filter((way) => admitsBy(way, first, here, offers) === wanted)
        .map(({ link }) => link)
    const privateOn = isPublic ? links('private') : []
    return { address, port, public: isPublic, barred: links('nobody'), privateOn }
  })
}

/**
 * Linux answers for any of its addresses on any interface, which a subnet router and a machine with
 * two cables rely on. So another interface's door is open to those whose own gateway offers
 * them all that is behind it.
 */
function admitsBy(way: Way, { address }: Exposure, here: Exposure[], offers: Exposure[][]): Admits {
  const isOnWay = ({ gateway }: Exposure): boolean => gateway === way.gateway
  if (way.addresses.includes(address)) return admits(here.filter(isOnWay))
  // With a cable and Wi-Fi to one network, a packet for either address may come by either link.
  if (way.subnets.some((subnet) => contains(subnet, address))) return admits(here)

  const isSameFamily = (other: string): boolean => isIP(other) === isIP(address)
  const hasFamily = way.addresses.some(isSameFamily)
  const onWay = (offer: Exposure[]): Admits =>
    admits(offer.filter((one) => isOnWay(one) && (!hasFamily || isSameFamily(one.address))))
  const behind = (doors: Exposure[]): Admits[] =>
    offers.filter((offer) => offer.some((one) => doors.includes(one))).map(onWay)

  const all = behind(here)
  if (all.length === 0 || all.includes('nobody')) return 'nobody'
  const open = behind(here.filter((one) => one.public))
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
      subnets: own(wireguard, gateway) ? [] : ipInfo.subnets,
      addresses: locals.filter((one) => one.gateway === gateway).map(({ address }) => address),
    }))
    .filter(({ gateway, addresses }) => addresses.length > 0 || own(wireguard, gateway))
}

/** No packet for these gets in from another machine, so they need no rule about links. */
function isForThisMachine({ gateway, address }: Exposure): boolean {
  return gateway === SANDBOX_GATEWAY || address === '::1' || address.startsWith('127.')
}

function contains(subnet: string, address: string): boolean {
  const familyOf = (one: string): 'ipv4' | 'ipv6' => (isIPv4(one) ? 'ipv4' : 'ipv6')
  const [network = '', prefix] = subnet.split('/')
  const list = new BlockList()
  list.addSubnet(network, Number(prefix), familyOf(network))
  return list.check(address, familyOf(address))
}
