import { isIPv4 } from 'node:net'
import { CroftError } from '../../core/error.ts'
import { isPrivateAddress } from '../../core/ip/private.ts'
import { own } from '../../core/own.ts'
import type { State } from '../state/model.ts'
import { t } from './address-messages.ts'
import { allBindings, allHosts } from './hosts.ts'
import type { Gateway, GatewaySettings } from './state.ts'
import { forgetPlaces } from './switches.ts'

/** The gateways as they were found, with what the owner has said of them. */
export function withSettings(
  state: State,
  found: Record<string, Gateway>,
): Record<string, Gateway> {
  const { gatewaySettings } = state.public.serverInfo.network
  const gateways = Object.entries(found).map(([id, gateway]) => {
    const settings = own(gatewaySettings, id)
    const wanIp = settings?.wanIp ?? gateway.ipInfo.wanIp ?? ownPublicIp(gateway)
    const name = settings?.name ?? gateway.name
    return [id, { ...gateway, name, ipInfo: { ...gateway.ipInfo, wanIp } }] as const
  })
  return Object.fromEntries(gateways)
}

function ownPublicIp({ secure, type, ipInfo }: Gateway): string | null {
  if (secure || type === 'outbound-only') return null
  const addresses = ipInfo.subnets.map((subnet) => subnet.replace(/\/\d+$/, ''))
  return addresses.find((address) => isIPv4(address) && !isPrivateAddress(address)) ?? null
}

export function changeSettings(draft: State, id: string, changes: Partial<GatewaySettings>): void {
  const { gateways, gatewaySettings } = draft.public.serverInfo.network
  const earlier = own(gatewaySettings, id)
  const known = Object.keys(gateways).filter((other) => !gateways[other]?.secure)
  if (!earlier && !known.includes(id)) {
    throw new CroftError(
      'NotFound',
      t('address.no-gateway', { id, known: known.join(', ') || '–' }),
    )
  }
  gatewaySettings[id] = { name: null, wanIp: null, ...earlier, ...changes }
}

/** Drops what was said of an interface that the machine no longer has. */
export function forgetGateway(draft: State, id: string): void {
  const { gateways, gatewaySettings } = draft.public.serverInfo.network
  if (own(gateways, id))
    throw new CroftError('InvalidRequest', t('address.gateway-present', { id }))
  const hosts = allHosts(draft).map(({ host }) => host)
  const domains = hosts.flatMap(({ publicDomains, privateDomains }) => [
    ...Object.keys(publicDomains).filter((fqdn) => publicDomains[fqdn]?.gateway === id),
    ...Object.keys(privateDomains).filter((fqdn) => privateDomains[fqdn]?.includes(id)),
  ])
  if (domains.length > 0) {
    const params = { id, domains: [...new Set(domains)].join(', ') }
    throw new CroftError('InvalidRequest', t('address.gateway-used', params))
  }
  delete gatewaySettings[id]
  for (const { addresses } of hosts.flatMap(allBindings)) forgetPlaces(addresses, id)
}
