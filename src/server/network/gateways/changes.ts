import { CroftError } from '../../../core/error.ts'
import { own } from '../../../core/own.ts'
import { SANDBOX_GATEWAY } from '../../../package/abi/network.ts'
import { gatewayOf, isIp } from '../../../package/abi/switches.ts'
import type { State } from '../../state/model.ts'
import { forgetGateway } from '../gateway-settings.ts'
import type { Route } from '../host/survey.ts'
import { allBindings, allHosts } from '../hosts.ts'
import type { GatewayType } from '../state.ts'
import { setSwitch } from '../switches.ts'
import type { GatewayFile } from './accept.ts'
import { addressClash, portHolder } from './clashes.ts'
import { findImported, nameOf, type Imported } from './imported.ts'
import { t } from './messages.ts'
import { gatewayId, MAX_GATEWAYS } from './numbers.ts'

/** A file, with what the machine has to say about it. */
export interface Candidate extends GatewayFile {
  endpointAddress: string | undefined
  routes: Route[]
  /** The program that listens on the file's port. */
  listener: string | null
}

export function addGateway(draft: State, name: string, file: Candidate): string {
  const { wireguard, gateways, gatewaySettings } = draft.public.serverInfo.network
  if (!own(gateways, SANDBOX_GATEWAY)) throw new CroftError('Network', t('gateway.needs-root'))
  const ids = Array.from({ length: MAX_GATEWAYS }, (_, index) => gatewayId(index + 1))
  const id = ids.find((one) => !own(wireguard, one))
  if (!id) throw new CroftError('InvalidRequest', t('gateway.too-many', { limit: MAX_GATEWAYS }))

  const names = Object.keys({ ...gateways, ...wireguard }).flatMap((one) => [
    one,
    nameOf(draft, one),
  ])
  if ([...ids, ...names].some((taken) => taken.toLowerCase() === name.toLowerCase())) {
    throw new CroftError('Duplicate', t('gateway.name-taken', { name }))
  }
  store(draft, id, file.type, file)
  gatewaySettings[id] = { name, wanIp: null }
  return id
}

/** All that uses the gateway goes on using it. */
export function updateGateway(draft: State, id: string, file: Candidate): void {
  const { info, config } = importedOf(draft, id)
  const keepsPort = config.listenPort === file.config.listenPort
  store(draft, id, info.type, keepsPort ? { ...file, listener: null } : file)
}

export function removeGateway(draft: State, id: string): void {
  importedOf(draft, id)
  const { network } = draft.public.serverInfo
  const gateway = nameOf(draft, id)
  if (network.defaultOutbound === id) {
    throw new CroftError('InvalidRequest', t('gateway.is-default', { gateway }))
  }
  const users = usersOf(draft, id).join(', ')
  if (users) throw new CroftError('InvalidRequest', t('gateway.in-use', { gateway, users }))

  // The next gateway to get this id, or this WAN IP, must not find anything public already.
  for (const { addresses } of allHosts(draft).flatMap(({ host }) => allBindings(host))) {
    const here = addresses.available.filter(
      (one) => one.public && isIp(one) && gatewayOf(one) === id,
    )
    for (const address of here) setSwitch(addresses, address, false)
  }
  delete network.wireguard[id]
  delete network.gateways[id]
  delete draft.private.network.wireguard[id]
  forgetGateway(draft, id)
}

function importedOf(state: State, id: string): Imported {
  const imported = findImported(state, id)
  if (imported) return imported
  throw own(state.public.serverInfo.network.gateways, id)
    ? new CroftError('InvalidRequest', t('gateway.not-imported', { gateway: nameOf(state, id) }))
    : new CroftError('NotFound', t('gateway.not-found', { gateway: id }))
}

function store(draft: State, id: string, type: GatewayType, file: Candidate): void {
  const { config, endpoint, endpointAddress } = file
  const since = new Date().toISOString()
  const info: Imported['info'] = { type, endpoint, status: 'connecting', since, problem: null }
  if (endpointAddress !== undefined) info.endpointAddress = endpointAddress

  const clash = addressClash(draft, { id, info, config }, file.routes)
  if (clash) throw new CroftError('Network', clash)
  const holder = portHolder(draft, { id, info, config }) ?? file.listener
  if (holder !== null) {
    throw new CroftError(
      'Network',
      t('gateway.port-taken', { port: config.listenPort ?? 0, holder }),
    )
  }
  draft.public.serverInfo.network.wireguard[id] = info
  draft.private.network.wireguard[id] = config
}

/** The services that go out by a gateway, and the domains that come in by it. */
function usersOf(state: State, id: string): string[] {
  const services = Object.entries(state.public.packageData).flatMap(([service, entry]) =>
    entry.outboundGateway === id ? service : [],
  )
  const domains = allHosts(state).flatMap(({ host }) => [
    ...Object.entries(host.publicDomains).filter(([, { gateway }]) => gateway === id),
    ...Object.entries(host.privateDomains).filter(([, gateways]) => gateways.includes(id)),
  ])
  return [...new Set([...services, ...domains.map(([fqdn]) => fqdn)])]
}
