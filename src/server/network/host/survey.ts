import { networkInterfaces } from 'node:os'
import { SANDBOX_GATEWAY } from '../../../package/abi/network.ts'
import { LOOPBACK_GATEWAY } from '../addresses.ts'
import type { Gateway } from '../state.ts'
import { addressFromBytes, addressFromWords, readIfPresent, rowsOf } from './proc.ts'

export interface Route {
  device: string
  destination: string
  router: string | null
}

/** What the machine's network looks like at one moment. */
export interface Survey {
  gateways: Record<string, Gateway>
  defaultGateway: string | null
  /** The main IPv4 table, the preferred of equal routes first. */
  routes: Route[]
}

/** Any other name would need escaping in a rule. */
const PLAIN_NAME = /^[a-z0-9][\w.@+-]{0,14}$/i
/** Sandboxes' links, and those of imported gateways, which are listed under their ids. */
const OWN_LINK = /^croftw?[0-9a-f]{6}-/
const CONTAINER_BRIDGE = /^(docker|podman|cni|virbr|lxcbr|lxdbr|incusbr|br-[0-9a-f]{12}$)/

/** Temporary, duplicate and tentative IPv6 addresses: here today, or not usable yet. */
const UNSTEADY = 0x01 | 0x08 | 0x40
const DEPRECATED = 0x20

const DEVICE_TYPES = new Map<string | undefined, Gateway['ipInfo']['deviceType']>([
  ['wlan', 'wireless'],
  ['bridge', 'bridge'],
  ['wireguard', 'wireguard'],
])

/** Reads only what the kernel shows to every user, and starts no program. */
export async function surveyHost(listen: string | null): Promise<Survey> {
  const routes = parseRoutes(await readIfPresent('/proc/net/route'))
  const defaultGateway = defaultDevice(routes)
  const unsteady = await flaggedAddresses(UNSTEADY)

  const subnets = new Map<string, string[]>()
  for (const [label, addresses = []] of Object.entries(networkInterfaces())) {
    const name = label.replace(/:.*/, '')
    const steady = addresses.filter(({ address }) => address === listen || !unsteady.has(address))
    const found = steady.flatMap(({ cidr }) => (cidr && !cidr.startsWith('fe80:') ? cidr : []))
    subnets.set(name, [...(subnets.get(name) ?? []), ...found])
  }
  // All of 127.0.0.0/8 is local, though only one address of it is listed.
  if (listen?.startsWith('127.') && listen !== '127.0.0.1') {
    subnets.get(LOOPBACK_GATEWAY)?.push(`${listen}/8`)
  }

  const isGateway = ([name, addresses]: [string, string[]]): boolean =>
    addresses.length > 0 &&
    PLAIN_NAME.test(name) &&
    !OWN_LINK.test(name) &&
    name !== SANDBOX_GATEWAY &&
    (!CONTAINER_BRIDGE.test(name) ||
      name === defaultGateway ||
      addresses.some((cidr) => cidr.startsWith(`${listen ?? ''}/`)))

  const gateways = [...subnets]
    .filter(isGateway)
    .map(async ([name, addresses]) => [name, await describe(name, addresses, routes)] as const)
  return { gateways: Object.fromEntries(await Promise.all(gateways)), defaultGateway, routes }
}

/** The bridges behind which this machine's other containers and virtual machines are. */
export function containerBridges(routes: readonly Route[]): string[] {
  const uplink = defaultDevice(routes)
  const devices = new Set(routes.map(({ device }) => device))
  return [...devices].filter(
    (name) => CONTAINER_BRIDGE.test(name) && PLAIN_NAME.test(name) && name !== uplink,
  )
}

function defaultDevice(routes: readonly Route[]): string | null {
  return routes.find(({ destination }) => destination.endsWith('/0'))?.device ?? null
}

/** The gateway through which packages reach each other. */
export function sandboxGateway(address: string): Gateway {
  return gateway(true, {
    name: SANDBOX_GATEWAY,
    scopeId: 0,
    deviceType: 'bridge',
    subnets: [`${address}/24`],
    lanIp: [],
    wanIp: null,
  })
}

async function describe(name: string, subnets: string[], routes: Route[]): Promise<Gateway> {
  const facts = (await readIfPresent(`/sys/class/net/${name}/uevent`)) ?? ''
  const type = DEVICE_TYPES.get(/^DEVTYPE=(.*)$/m.exec(facts)?.[1]) ?? 'ethernet'
  const routers = routes.flatMap(({ device, router }) => (device === name && router ? router : []))
  const isLoopback = name === LOOPBACK_GATEWAY
  return gateway(isLoopback, {
    name,
    scopeId: Number(/^IFINDEX=(\d+)$/m.exec(facts)?.[1] ?? 0),
    deviceType: isLoopback ? 'loopback' : type,
    subnets,
    lanIp: [...new Set(routers)],
    wanIp: null,
  })
}

function gateway(secure: boolean, ipInfo: Gateway['ipInfo']): Gateway {
  return { name: null, secure, type: 'inbound-outbound', ipInfo }
}

function parseRoutes(table: string | null): Route[] {
  return rowsOf(table)
    .slice(1)
    .toSorted((a, b) => Number(a[6]) - Number(b[6]))
    .map(([device = '', destination = '', router = '', , , , , mask = '']) => {
      const prefix = parseInt(mask, 16).toString(2).replaceAll('0', '').length
      return {
        device,
        destination: `${addressFromWords(destination)}/${prefix}`,
        router: /^0+$/.test(router) ? null : addressFromWords(router),
      }
    })
}

/** IPv6 addresses that still work, but are on their way out. */
export function deprecatedAddresses(): Promise<Set<string>> {
  return flaggedAddresses(DEPRECATED)
}

async function flaggedAddresses(mask: number): Promise<Set<string>> {
  const table = await readIfPresent('/proc/net/if_inet6')
  const rows = rowsOf(table).filter(([, , , , flags = '']) => parseInt(flags, 16) & mask)
  return new Set(rows.map(([hex = '']) => addressFromBytes(Buffer.from(hex, 'hex'))))
}
