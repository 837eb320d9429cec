import type { PublicState } from '#src/client/index'
import type { Gateway, GatewayType, NetworkInfo } from '#src/server/network/state'
import { LETS_ENCRYPT } from '../app/network/acme/providers.ts'
import { sampleHost } from './sample-packages.ts'

const HOUR = 3_600_000

const NO_RECORD = 'Let’s Encrypt found no DNS record for files.example.com.'

export function inHours(hours: number): string {
  return new Date(Date.now() + hours * HOUR).toISOString()
}

function gateway(
  name: string,
  deviceType: Gateway['ipInfo']['deviceType'],
  subnets: string[],
): Gateway {
  const ipInfo = { name, scopeId: 1, deviceType, subnets, lanIp: [], wanIp: null }
  return { name: null, secure: deviceType === 'loopback', type: 'inbound-outbound', ipInfo }
}

export function sampleNetwork(): NetworkInfo {
  return {
    host: sampleHost(443, { name: 'Croft' }),
    gateways: {
      lo: gateway('lo', 'loopback', ['127.0.0.1/8']),
      eth0: gateway('eth0', 'ethernet', ['192.168.1.20/24', '2001:db8:4f2a::20/64']),
    },
    ...{ gatewaySettings: {}, wireguard: {}, defaultOutbound: null, machineOutbound: false },
    ...{ acme: {}, orders: {}, mdns: { wanted: null, name: 'attic.local' } },
  }
}

/** Returns the id of the new gateway, which is up. */
export function importGateway(network: NetworkInfo, name: string, type: GatewayType): string {
  let number = 1
  while (`wg:${number}` in network.wireguard) number++
  const id = `wg:${number}`
  const peer = `203.0.113.${number}0`
  const made = gateway(`croftw-${number}`, 'wireguard', [`10.59.${number}.2/24`])
  if (type === 'inbound-outbound') made.ipInfo.wanIp = peer
  network.gateways[id] = { ...made, type }
  network.gatewaySettings[id] = { name, wanIp: null }
  network.wireguard[id] = {
    type,
    endpoint: `${peer}:51820`,
    status: 'up',
    since: inHours(0),
    problem: null,
  }
  return id
}

/** A tunnel, a VPN that is down, and domains with and without their certificate. */
export function withSampleNetwork(state: PublicState): PublicState {
  const { network } = state.serverInfo
  const { syncthing, transmission } = state.packageData
  const tunnel = importGateway(network, 'My tunnel', 'inbound-outbound')
  const vpn = importGateway(network, 'VPN Zurich', 'outbound-only')
  Object.assign(network.wireguard[vpn] ?? {}, {
    ...{ status: 'down', since: inHours(-2) },
    problem: '203.0.113.20:51820 does not answer.',
  })
  network.acme[LETS_ENCRYPT] = { contact: ['mailto:ada@example.com'], caCertificate: null }
  network.orders = {
    'sync.example.com': { status: 'issued', at: inHours(-200), error: null, next: inHours(1200) },
    'files.example.com': { status: 'failed', at: inHours(-1), error: NO_RECORD, next: inHours(1) },
  }
  network.host.privateDomains = { 'attic.home.arpa': ['eth0'] }

  const host = syncthing?.hosts['main']
  if (!syncthing || !host || !transmission) return state
  host.publicDomains = {
    'sync.example.com': { gateway: tunnel, acme: LETS_ENCRYPT },
    'files.example.com': { gateway: 'eth0', acme: LETS_ENCRYPT },
  }
  host.bindings[80]?.addresses.available.push({
    ...{ ssl: true, public: true, hostname: 'k4zq7mexampleexamplew3yd.onion', port: 443 },
    metadata: {
      kind: 'plugin',
      packageId: 'tor',
      removeAction: null,
      overflowActions: [],
      info: null,
    },
  })
  syncthing.isolation.allowed = ['pages']
  transmission.isolation = { lan: false, internet: true, allowed: ['syncthing'] }
  transmission.outboundGateway = vpn
  return state
}
