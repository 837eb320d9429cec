import { own } from '../../../core/own.ts'
import { publicKeyOf } from '../../../core/wireguard/keys.ts'
import { renderWgQuick } from '../../../core/wireguard/render.ts'
import { adoptDomains } from '../../network/choices.ts'
import { readGatewayFile } from '../../network/gateways/accept.ts'
import { allImported } from '../../network/gateways/imported.ts'
import { gatewayId, MAX_GATEWAYS } from '../../network/gateways/numbers.ts'
import { domainsOf } from '../../network/hosts.ts'
import { setHostname } from '../../network/mdns/name.ts'
import { gatewayFinder, gatewayKeysOf, wayOutFor } from '../../network/saved-gateways.ts'
import type { FindGateway, GatewayKeys } from '../../network/saved-gateways.ts'
import { setDisabled } from '../../network/switches.ts'
import type { State } from '../../state/model.ts'
import type { Settings } from './format.ts'

type Network = NonNullable<Settings['network']>

export function networkOf(state: State): Network {
  const { mdns, gatewaySettings, defaultOutbound, acme, host } = state.public.serverInfo.network
  const bindings = Object.values(host.bindings)
  return {
    hostname: mdns.wanted,
    gateways: allImported(state).map(({ id, info, config }) => ({
      id,
      type: info.type,
      name: own(gatewaySettings, id)?.name ?? null,
      wanIp: own(gatewaySettings, id)?.wanIp ?? null,
      file: renderWgQuick(config),
    })),
    defaultOutbound,
    acme,
    publicDomains: host.publicDomains,
    privateDomains: host.privateDomains,
    switchedOff: Object.keys(host.publicDomains).filter((fqdn) =>
      bindings.some(({ addresses }) => addresses.disabled.some(([name]) => name === fqdn)),
    ),
  }
}

/** Throws for a gateway's file that cannot be read. */
export function checkNetwork(saved: Network): void {
  for (const { file } of saved.gateways) readGatewayFile(file)
}

/** Only adds. The machine's own route and the server's switches stay: the restore depends on them. */
export function mergeNetwork(state: State, saved: Network): void {
  const { network } = state.public.serverInfo
  if (saved.hostname !== null && network.mdns.wanted === null) setHostname(state, saved.hostname)
  network.acme = { ...saved.acme, ...network.acme }

  const find = gatewayFinder(state, addGateways(state, saved.gateways))
  network.defaultOutbound ??= wayOutFor(saved.defaultOutbound, find)
  mergeDomains(state, saved, find)
}

/** Each keeps its id if that is free. Returns their keys, by the ids that they had. */
function addGateways(state: State, gateways: Network['gateways']): GatewayKeys {
  const { wireguard, gatewaySettings } = state.public.serverInfo.network
  const ids = Array.from({ length: MAX_GATEWAYS }, (_, index) => gatewayId(index + 1))
  const keys: GatewayKeys = {}
  for (const { id: savedId, type, name, wanIp, file } of gateways) {
    const { config, endpoint } = readGatewayFile(file)
    const key = publicKeyOf(config.privateKey)
    keys[savedId] = key
    const id = [savedId, ...ids].find((one) => !own(wireguard, one))
    if (id === undefined || Object.values(gatewayKeysOf(state)).includes(key)) continue

    const since = new Date().toISOString()
    const isTaken = Object.values(gatewaySettings).some((other) => other.name === name)
    wireguard[id] = { type, endpoint, status: 'connecting', since, problem: null }
    gatewaySettings[id] = { name: isTaken ? null : name, wanIp }
    state.private.network.wireguard[id] = config
  }
  return keys
}

/** One that was off must not open the server's own pages to the internet by coming back. */
function mergeDomains(state: State, saved: Network, find: FindGateway): void {
  const { host } = state.public.serverInfo.network
  const present = domainsOf(host)
  adoptDomains(state, { packageId: null, host }, saved, find)
  const added = domainsOf(host).filter((fqdn) => !present.includes(fqdn))
  for (const fqdn of added.filter((one) => saved.switchedOff.includes(one))) {
    for (const { addresses, net } of Object.values(host.bindings)) {
      if (net.assignedSslPort !== null) setDisabled(addresses, [fqdn, net.assignedSslPort], true)
    }
  }
}
