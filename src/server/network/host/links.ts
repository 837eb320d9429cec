import { readdir } from 'node:fs/promises'
import { z } from 'zod'
import { run, type Command } from '../../../core/run.ts'
import { gatewayAddress, slotAddress } from '../subnet.ts'
import { turn } from './sysctl.ts'

/** So that a network which the machine joins later, and which has the same numbers, wins. */
const LAST_RESORT_METRIC = 65535

const Routes = z.array(
  z.object({
    type: z.string().optional(),
    dst: z.string(),
    dev: z.string().optional(),
    gateway: z.string().optional(),
  }),
)

/** The names of one server's links. Linux allows 15 characters. */
export function linkNames(instance: string): LinkNames {
  const prefix = `croft${instance}-`
  return { prefix, anchor: `${prefix}gw`, of: (slot) => `${prefix}${slot}` }
}

export interface LinkNames {
  prefix: string
  anchor: string
  of(slot: number): string
}

/**
 * Has the kernel drop what a sandbox sends unless there is a route back to it for a packet with the
 * same firewall mark. The kill switch of gateways relies on that where the firewall is gone.
 */
export async function checkWayBack(link: string): Promise<void> {
  await turn(`ipv4/conf/${link}/src_valid_mark`, true)
  await turn(`ipv4/conf/${link}/rp_filter`, true)
}

/** A routed cable to each sandbox. With no bridge, all that they send passes the firewall. */
export class Links {
  readonly names: LinkNames

  constructor(instance: string) {
    this.names = linkNames(instance)
  }

  /** This server's links that exist now. */
  async list(): Promise<string[]> {
    const all = await readdir('/proc/sys/net/ipv4/conf')
    return all.filter((name) => name.startsWith(this.names.prefix))
  }

  /** The IPv4 networks and routers that the machine knows by other links, in any table. */
  async otherNetworks(): Promise<string[]> {
    const listing = await run(['ip', '-json', '-4', 'route', 'show', 'table', 'all'], {
      kind: 'Network',
    })
    return Routes.parse(JSON.parse(listing))
      .filter(({ type, dev }) => type !== 'throw' && !dev?.startsWith(this.names.prefix))
      .flatMap(({ dst, gateway }) => [dst === 'default' ? [] : dst, gateway ?? []].flat())
  }

  /**
   * A link that leads nowhere. It holds the gateway's address, and shows other programs that the
   * subnet is taken. It is a veth because not every kernel has dummy links.
   */
  async createAnchor(subnet: string): Promise<void> {
    const { anchor, prefix } = this.names
    await this.remove(anchor)
    await ip([
      `link add ${anchor} type veth peer name ${prefix}end`,
      `address add ${gatewayAddress(subnet)}/24 dev ${anchor} metric ${LAST_RESORT_METRIC}`,
      `link set ${anchor} up`,
    ])
    // The routes to the sandboxes went with the address that they start from.
    const slots = (await this.list()).map((name) => Number(name.slice(prefix.length)))
    for (const slot of slots.filter(Number.isInteger)) {
      // A link that is only just coming, or going, takes no route and needs none.
      await ip([this.#route(subnet, slot)]).catch(() => undefined)
    }
  }

  /** Whether the anchor is up, with the gateway's address in this subnet. */
  async anchorHolds(subnet: string): Promise<boolean> {
    const show = [
      'ip',
      '-oneline',
      '-4',
      'address',
      'show',
      'dev',
      this.names.anchor,
      'up',
    ] as const
    return (await run(show, { kind: 'Network' })).includes(` ${gatewayAddress(subnet)}/24 `)
  }

  /** Gives the network namespace of `pid` its `eth0`, in place of any earlier link of this slot. */
  async create(subnet: string, slot: number, pid: number): Promise<void> {
    const name = this.names.of(slot)
    const gateway = gatewayAddress(subnet)
    const address = slotAddress(subnet, slot)
    await this.remove(name)
    await using undo = new AsyncDisposableStack()
    undo.defer(() => this.remove(name))

    // Both ends are told each other's hardware address: with `arp_ignore`, neither would answer.
    const [hostMac, sandboxMac] = [macOf(gateway, slot), macOf(address, slot)]
    const peer = `peer name eth0 address ${sandboxMac} netns ${pid}`
    await ip([`link add ${name} address ${hostMac} type veth ${peer}`])
    // The host must not listen to a sandbox that advertises itself as a router.
    await turn(`ipv6/conf/${name}/disable_ipv6`, true)
    await turn(`ipv4/conf/${name}/forwarding`, true)
    // Lets forwards from 127.0.0.1 out. The firewall drops what a sandbox sends there itself.
    await turn(`ipv4/conf/${name}/route_localnet`, true)
    await checkWayBack(name)
    await ip([
      `link set ${name} up`,
      this.#route(subnet, slot),
      `neighbor add ${address} lladdr ${sandboxMac} dev ${name}`,
    ])
    await ip(
      [
        'link set lo up',
        `address add ${address}/32 dev eth0`,
        'link set eth0 up',
        `neighbor add ${gateway} lladdr ${hostMac} dev eth0`,
        `route add ${gateway}/32 dev eth0`,
        `route add default via ${gateway}`,
      ],
      ['nsenter', `--target=${pid}`, '--net', 'ip'],
    )
    undo.move()
  }

  /** A link also vanishes by itself, with its sandbox or its other end, at any moment. */
  async remove(name: string): Promise<void> {
    const exists = async (): Promise<boolean> => (await this.list()).includes(name)
    if (!(await exists())) return
    try {
      await ip([`link delete ${name}`])
    } catch (error) {
      if (await exists()) throw error
    }
  }

  /**
   * The host's end has a route, but no address of its own: whenever an address comes or goes,
   * Chromium drops all open requests, in every tab of a browser on this machine.
   */
  #route(subnet: string, slot: number): string {
    const [to, from] = [slotAddress(subnet, slot), gatewayAddress(subnet)]
    return `route replace ${to}/32 dev ${this.names.of(slot)} src ${from}`
  }
}

async function ip(commands: string[], program: Command = ['ip']): Promise<void> {
  await run([...program, '-batch', '-'], { kind: 'Network', input: `${commands.join('\n')}\n` })
}

/** Locally administered, and different for every end of every link. */
function macOf(address: string, slot: number): string {
  const bytes = [0x02, slot, ...address.split('.').map(Number)]
  return bytes.map((byte) => byte.toString(16).padStart(2, '0')).join(':')
}
