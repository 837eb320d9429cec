import { CroftError } from '#src/core/error'
import { updateNetwork } from './available.ts'
import { importGateway, inHours } from './sample-network.ts'
import type { Handlers, World } from './world.ts'

/** Returns what the server would leave out of the file. */
function read(config: string): string[] {
  if (!/PrivateKey/i.test(config))
    throw new CroftError('InvalidRequest', 'The file has no PrivateKey.')
  return ['PreUp', 'PostUp', 'PreDown', 'PostDown', 'Table'].filter((key) => config.includes(key))
}

function remove(world: World, id: string): null {
  return updateNetwork(world, (network, { packageData }) => {
    const users = Object.entries(packageData).filter(
      ([, { outboundGateway, hosts }]) =>
        (outboundGateway ?? network.defaultOutbound) === id ||
        Object.values(hosts).some((host) =>
          Object.values(host.publicDomains).some(({ gateway }) => gateway === id),
        ),
    )
    if (users.length > 0) {
      throw new CroftError(
        'InvalidRequest',
        `It is used by ${users.map(([name]) => name).join(', ')}.`,
      )
    }
    for (const table of [network.gateways, network.wireguard, network.gatewaySettings])
      delete table[id]
  })
}

export const gatewayHandlers: Handlers = {
  'net.gateway.set-name': (world, { id, name }) =>
    updateNetwork(world, ({ gatewaySettings }) => {
      gatewaySettings[id] = { wanIp: null, ...gatewaySettings[id], name }
    }),
  'net.gateway.set-wan-ip': (world, { id, wanIp }) =>
    updateNetwork(world, ({ gateways, gatewaySettings }) => {
      gatewaySettings[id] = { name: null, ...gatewaySettings[id], wanIp }
      Object.assign(gateways[id]?.ipInfo ?? {}, { wanIp })
    }),
  'net.gateway.forget': (world, { gateway }) => remove(world, gateway),

  'net.tunnel.add': (world, { name, config, type }) => {
    const result = { id: '', ignored: read(config) }
    updateNetwork(
      world,
      (network) => (result.id = importGateway(network, name, type ?? 'outbound-only')),
    )
    return result
  },
  'net.tunnel.update': (world, { id, config }) => {
    const ignored = read(config)
    updateNetwork(world, ({ wireguard }) =>
      Object.assign(wireguard[id] ?? {}, { status: 'up', since: inHours(0), problem: null }),
    )
    return { ignored }
  },
  'net.tunnel.remove': (world, { id }) => remove(world, id),

  'net.gateway.set-default-outbound': (world, { gateway, machine = false }) =>
    updateNetwork(world, (network) =>
      Object.assign(network, { defaultOutbound: gateway, machineOutbound: machine }),
    ),
  'package.set-outbound-gateway': (world, { package: id, gateway }) =>
    world.updatePackage(id, (entry) => (entry.outboundGateway = gateway)),
}
