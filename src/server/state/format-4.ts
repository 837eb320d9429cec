import { isIP } from 'node:net'
import { isPrivateAddress } from '../../core/ip/private.ts'
import type { Host } from '../../package/abi/network.ts'
import { socketOf } from '../../package/abi/switches.ts'

interface Format3 {
  public: { serverInfo: { network: { host: Host } }; packageData: Record<string, Entry3> }
  private: {
    network: object
    services: { packages: Record<string, Record3> }
  }
}

interface Entry3 {
  hosts: Record<string, Host>
}

interface Record3 {
  intent: { previous?: Entry3 | null } | null
  rollback: { entry: Entry3 } | null
}

/** Adds gateways, ACME, the name on the LAN and isolation, all unset. */
export function toFormat4(state: Format3): void {
  Object.assign(state.public.serverInfo.network, {
    gatewaySettings: {},
    wireguard: {},
    defaultOutbound: null,
    machineOutbound: false,
    acme: {},
    orders: {},
    mdns: { wanted: null, name: null },
  })
  Object.assign(state.private.network, { wireguard: {}, upgradeNoticeDue: true })
  for (const entry of entriesOf(state)) {
    Object.assign(entry, { isolation: { lan: true, internet: true, allowed: [] } })
  }
  keepAnswering(state)
}

/** Format 3 served every IPv4 address, public or not, and a domain on its binding's own port. */
function keepAnswering(state: Format3): void {
  const admin = state.public.serverInfo.network.host
  // The server's own list shows what `--listen` left. An earlier entry's may be out of date.
  const publicIps = Object.values(admin.bindings)
    .flatMap(({ addresses }) => addresses.available)
    .filter(({ metadata }) => metadata.kind !== 'plugin')
    .map(({ hostname }) => hostname)
    .filter((name) => isIP(name) !== 0 && !isPrivateAddress(name))
  const onPublicIps = (ports: (number | null)[]): string[] => [
    ...new Set(ports.flatMap((port) => (port ? publicIps.map((ip) => socketOf(ip, port)) : []))),
  ]

  for (const host of [admin, ...entriesOf(state).flatMap(({ hosts }) => Object.values(hosts))]) {
    for (const { net, options, addresses } of Object.values(host.bindings)) {
      const { assignedPort, assignedSslPort } = net
      const wasOpen = host === admin || (options.secure !== null && !options.addSsl?.auth)
      const domains = assignedSslPort ? Object.keys(host.publicDomains) : []
      addresses.enabled = [
        ...onPublicIps([assignedSslPort, wasOpen ? assignedPort : null]),
        ...domains.map((domain) => socketOf(domain, assignedSslPort)),
      ]
    }
    for (const { externalStartPort, addresses } of Object.values(host.bindingRanges)) {
      addresses.enabled = onPublicIps([externalStartPort])
    }
  }
}

/** With those to which a rollback, or an update that was cut short, will return. */
function entriesOf(state: Format3): Entry3[] {
  const earlier = Object.values(state.private.services.packages).flatMap(({ intent, rollback }) => [
    intent?.previous ?? [],
    rollback?.entry ?? [],
  ])
  return [...Object.values(state.public.packageData), ...earlier.flat()]
}
