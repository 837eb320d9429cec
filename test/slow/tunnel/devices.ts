import { Namespace } from '../../support/namespace.ts'
import { Machine } from '../../support/world.ts'

const TABLE = '51820'

export function ip({ namespace }: Machine, ...commands: string[]): Promise<string> {
  return namespace.run(['ip', '-batch', '-'], { input: `${commands.join('\n')}\n` })
}

/** A machine with a cable to `internet`, whose end of it has the first address of the /24. */
export async function plugIn(
  stack: AsyncDisposableStack,
  internet: Machine,
  address: string,
): Promise<Machine> {
  const machine = new Machine(stack.use(await Namespace.create()))
  const socket = `port${machine.namespace.pid}`
  const router = address.replace(/\d+$/, '1')
  await ip(
    internet,
    `link add ${socket} type veth peer name eth0 netns ${machine.namespace.pid}`,
    `address add ${router}/24 dev ${socket}`,
    `link set ${socket} up`,
  )
  await ip(
    machine,
    `address add ${address}/24 dev eth0`,
    'link set eth0 up',
    `route add default via ${router}`,
  )
  await machine.namespace.untilUp('eth0')
  return machine
}

/** Has wireguard-go read a config, and offers it all traffic, with the routes that wg-quick makes. */
export async function connect(machine: Machine, config: string): Promise<void> {
  const script = `
    mkdir -p /run/wireguard && mount -t tmpfs -o mode=700 scratch /run/wireguard && cd /run/wireguard
    umask 077 && cat > wg0.conf
    wireguard-go wg0 > /dev/null 2>&1
    wg-quick strip ./wg0.conf > plain && wg setconf wg0 plain && wg set wg0 fwmark ${TABLE}`
  await machine.namespace.run(['sh', '-ec', script], { input: config })
  await ip(
    machine,
    `address add ${/^Address = (.*)$/m.exec(config)![1]} dev wg0`,
    'link set wg0 up',
    `route add default dev wg0 table ${TABLE}`,
    `rule add not fwmark ${TABLE} table ${TABLE}`,
  )
}
