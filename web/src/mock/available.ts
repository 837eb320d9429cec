import type { PublicState } from '#src/client/index'
import type { Host, HostnameInfo } from '#src/package/abi/network'
import type { NetworkInfo } from '#src/server/network/state'
import type { World } from './world.ts'

type Source = Pick<HostnameInfo, 'hostname' | 'public' | 'metadata'>

export function hostsIn({ serverInfo, packageData }: PublicState): Host[] {
  const hosts = Object.values(packageData).flatMap((entry) => Object.values(entry.hosts))
  return [serverInfo.network.host, ...hosts]
}

/** Lists every binding's addresses anew, much as the server does after each change. */
export function withAddresses(state: PublicState): PublicState {
  for (const host of hostsIn(state)) {
    const sources = sourcesOf(state.serverInfo.network, host)
    for (const { addresses, net } of Object.values(host.bindings)) {
      addresses.available = [
        ...sources.map((source) => {
          const port = source.metadata.kind.endsWith('-domain') ? 443 : net.assignedSslPort
          return { ...source, ssl: true, port }
        }),
        ...addresses.available.filter(({ metadata }) => metadata.kind === 'plugin'),
      ]
    }
    for (const { addresses, externalStartPort: port } of Object.values(host.bindingRanges)) {
      addresses.available = sources
        .filter(({ metadata }) => metadata.kind !== 'ipv6')
        .map((source) => ({ ...source, ssl: false, port }))
    }
  }
  return state
}

export function updateNetwork(
  world: World,
  recipe: (network: NetworkInfo, draft: PublicState) => unknown,
): null {
  world.update((draft) => {
    recipe(draft.serverInfo.network, draft)
    withAddresses(draft)
  })
  return null
}

function sourcesOf({ gateways, mdns }: NetworkInfo, host: Host): Source[] {
  const sources: Source[] = []
  const add = (hostname: string | null, isPublic: boolean, metadata: Source['metadata']): void => {
    if (hostname !== null) sources.push({ hostname, public: isPublic, metadata })
  }
  for (const [gateway, { type, ipInfo }] of Object.entries(gateways)) {
    if (type === 'outbound-only') continue
    for (const address of ipInfo.subnets.map((subnet) => subnet.replace(/\/\d+$/, ''))) {
      if (address.includes(':')) add(address, true, { kind: 'ipv6', gateway, scopeId: 0 })
      else add(address, false, { kind: 'ipv4', gateway })
    }
    add(ipInfo.wanIp, true, { kind: 'ipv4', gateway })
  }
  add(mdns.name, false, { kind: 'mdns', gateways: ['eth0'] })
  for (const [fqdn, gateways] of Object.entries(host.privateDomains)) {
    add(fqdn, false, { kind: 'private-domain', gateways })
  }
  for (const [fqdn, { gateway }] of Object.entries(host.publicDomains)) {
    add(fqdn, true, { kind: 'public-domain', gateway })
  }
  return sources
}
