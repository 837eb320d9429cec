import type { TunnelMethodName, TunnelParams, TunnelResult } from '#src/client/tunnel'
import { CroftError } from '#src/core/error'
import type { Device, Subnet, TunnelPublicState } from '#src/tunnel/state'
import { ENDPOINT } from './sample.ts'

type Handlers = {
  [Name in TunnelMethodName]?: (
    state: TunnelPublicState,
    params: TunnelParams<Name>,
  ) => TunnelResult<Name> extends null ? unknown : TunnelResult<Name>
}

export const handlers: Handlers = {
  'tunnel.set-language': ({ serverInfo }, { language }) => Object.assign(serverInfo, { language }),
  'tunnel.set-endpoint': ({ wg }, { endpoint }) =>
    Object.assign(wg, { chosenEndpoint: endpoint, endpoint: endpoint ?? ENDPOINT }),

  'subnet.add': ({ wg: { subnets } }, { name, subnet }) => {
    const network = subnet ?? `10.59.${Object.keys(subnets).length}.0/24`
    subnets[network] = { name, dns: { mode: 'default' }, devices: {} }
    return network
  },
  'subnet.rename': ({ wg }, { subnet, name }) => (found(wg.subnets[subnet]).name = name),
  'subnet.set-dns': ({ wg }, { subnet, ...dns }) =>
    Object.assign(found(wg.subnets[subnet]), { dns }),
  'subnet.remove': ({ wg }, { subnet }) => delete wg.subnets[subnet],

  'device.list': ({ wg }) =>
    Object.entries(wg.subnets).flatMap(([subnet, { devices }]) =>
      Object.entries(devices).map(([ip, device]) => ({
        subnet,
        ip,
        ...device,
        ...traffic(device),
      })),
    ),
  'device.add': ({ wg }, { name, kind = 'client', allTraffic, ...place }) => {
    const subnet = found(place.subnet)
    const { devices } = found(wg.subnets[subnet])
    const ip = subnet.replace(/\d+\/\d+$/, String(Object.keys(devices).length + 2))
    devices[ip] = { name, kind, allTraffic: Boolean(allTraffic), publicKey: '' }
    return { subnet, ip }
  },
  'device.show-config': (_, { ip }) =>
    `[Interface]\nAddress = ${ip}/24\n\n[Peer]\nEndpoint = ${ENDPOINT}:51820\n`,
  'device.rename': (state, { ip, name }) => (found(devicesBeside(state, ip)[ip]).name = name),
  'device.set-kind': (state, { ip, ...rights }) =>
    Object.assign(found(devicesBeside(state, ip)[ip]), rights),
  'device.remove': (state, { ip }) => delete devicesBeside(state, ip)[ip],

  'port-forward.add': ({ portForwards }, { externalPort, target, protocol = 'both', ...rest }) => {
    const [targetIp = '', targetPort = externalPort] = target.split(':')
    const source = `${externalPort}/${protocol}`
    portForwards[source] = {
      protocol,
      externalPort,
      count: rest.count ?? 1,
      targetIp,
      targetPort: Number(targetPort),
      label: rest.label || null,
      enabled: true,
    }
    return source
  },
  'port-forward.update-label': ({ portForwards }, { source, label }) =>
    (found(portForwards[source]).label = label || null),
  'port-forward.set-enabled': ({ portForwards }, { source, enabled }) =>
    (found(portForwards[source]).enabled = enabled),
  'port-forward.remove': ({ portForwards }, { source }) => delete portForwards[source],
}

function traffic({ kind }: Device) {
  return kind === 'server'
    ? { lastHandshake: new Date().toISOString(), remote: null, received: 8.2e9, sent: 4.1e8 }
    : { lastHandshake: null, remote: null, received: 0, sent: 0 }
}

function devicesBeside({ wg }: TunnelPublicState, ip: string): Subnet['devices'] {
  return found(Object.values(wg.subnets).find(({ devices }) => ip in devices)).devices
}

function found<Entry>(entry: Entry | null | undefined): Entry {
  if (entry == null) throw new CroftError('NotFound', 'The mock tunnel has no such entry.')
  return entry
}
