import type { Params, Result } from '#src/client/index'
import type { Host, HostnameInfo } from '#src/package/abi/network'
import { gatewayOf, isIp, isOn, socketOf } from '#src/package/abi/switches'
import { updateNetwork } from './available.ts'
import { order } from './certificates.ts'
import type { Handlers, World } from './world.ts'

/** A method's parameters for either kind of host. The server's has no `package`. */
type OnHost<Given> = Given & { package?: string; host?: string }

function updateHost(world: World, ref: OnHost<object>, recipe: (host: Host) => unknown): null {
  return updateNetwork(world, (network, { packageData }) =>
    recipe(packageData[ref.package ?? '']?.hosts[ref.host ?? ''] ?? network.host),
  )
}

function setEnabled(
  world: World,
  params: OnHost<Params<'server.host.binding.set-address-enabled'>>,
): null {
  const { internalPort, address, enabled } = params
  return updateHost(world, params, ({ bindings, bindingRanges }) => {
    const addresses = (bindings[internalPort] ?? bindingRanges[internalPort])?.addresses
    const entry = addresses?.available.find(({ hostname }) => hostname === address.hostname)
    if (!addresses || !entry) return
    const socket = socketOf(entry.hostname, entry.port)
    addresses.enabled = addresses.enabled.filter((it) => it !== socket)
    addresses.disabled = addresses.disabled.filter(([name]) => name !== entry.hostname)
    if (!enabled) addresses.disabled.push([entry.hostname, entry.port ?? 0])
    else if (entry.public && isIp(entry)) addresses.enabled.push(socket)
  })
}

function addPublic(
  world: World,
  params: OnHost<Params<'server.host.address.domain.public.add'>>,
): null {
  const { fqdn, gateway = 'eth0', acme = null } = params
  updateHost(world, params, (host) => (host.publicDomains[fqdn] = { gateway, acme }))
  if (acme !== null) void order(world, fqdn)
  return null
}

function addPrivate(
  world: World,
  params: OnHost<{ fqdn: string; gateway?: string | undefined }>,
): null {
  const { fqdn, gateway = 'eth0' } = params
  return updateHost(world, params, (host) => (host.privateDomains[fqdn] = [gateway]))
}

function removePublic(world: World, params: OnHost<{ fqdn: string }>): null {
  return updateHost(world, params, (host) => delete host.publicDomains[params.fqdn])
}

function removePrivate(world: World, params: OnHost<{ fqdn: string }>): null {
  return updateHost(world, params, (host) => delete host.privateDomains[params.fqdn])
}

function kindOf(address: HostnameInfo): Result<'package.addresses'>[number]['kind'] {
  const { kind } = address.metadata
  if (kind === 'mdns' || kind === 'plugin') return kind
  if (!isIp(address)) return 'domain'
  if (gatewayOf(address) === 'lo') return 'loopback'
  return gatewayOf(address) === 'eth0' ? 'lan' : 'tunnel'
}

export const addressHandlers: Handlers = {
  'package.addresses': ({ state }, { id }) =>
    Object.values(state.packageData[id]?.hosts ?? {})
      .flatMap(({ bindings }) => Object.values(bindings))
      .flatMap(({ interfaces, addresses }) =>
        Object.keys(interfaces).flatMap((name) =>
          addresses.available
            .filter((address) => isOn(address, addresses))
            .map((address) => ({
              interface: name,
              url: new URL(`https://${socketOf(address.hostname, address.port)}`).href,
              kind: kindOf(address),
            })),
        ),
      )
      .toSorted((a, b) => Number(a.kind === 'loopback') - Number(b.kind === 'loopback')),

  'server.host.binding.set-address-enabled': setEnabled,
  'package.host.binding.set-address-enabled': setEnabled,
  'package.host.binding.set-range-address-enabled': setEnabled,
  'server.host.address.domain.public.add': addPublic,
  'package.host.address.domain.public.add': addPublic,
  'server.host.address.domain.private.add': addPrivate,
  'package.host.address.domain.private.add': addPrivate,
  'server.host.address.domain.public.remove': removePublic,
  'package.host.address.domain.public.remove': removePublic,
  'server.host.address.domain.private.remove': removePrivate,
  'package.host.address.domain.private.remove': removePrivate,

  'server.set-hostname': (world, { hostname }) =>
    updateNetwork(world, (network, { serverInfo }) => {
      network.mdns = { wanted: hostname, name: `${hostname ?? serverInfo.hostname}.local` }
    }),

  'package.set-isolation': (world, { id, lan, internet }) =>
    world.updatePackage(id, ({ isolation }) => {
      isolation.lan = lan ?? isolation.lan
      isolation.internet = internet ?? isolation.internet
    }),
  'package.set-access': (world, { from, to, allowed }) =>
    world.updatePackage(from, ({ isolation }) => {
      isolation.allowed = [...isolation.allowed.filter((id) => id !== to), ...(allowed ? [to] : [])]
    }),
}
