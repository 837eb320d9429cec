import { CroftError } from '../../../core/error.ts'
import { own } from '../../../core/own.ts'
import type { State } from '../../state/model.ts'
import { isOrderable, wantedIn } from '../acme/wanted.ts'
import { adminPortsOf } from '../admin.ts'
import { exposuresOf } from '../exposures.ts'
import { nameOf } from '../gateways/imported.ts'
import { allBindings, allHosts, domainsOf } from '../hosts.ts'
import { forwardTarget, localAddresses } from '../local-addresses.ts'
import { t } from './messages.ts'

/** How the internet gets to a gateway by IPv4. */
export interface Approach {
  gateway: string
  /** What the owner calls it. */
  name: string
  /** `direct` if the machine has a public address there. */
  through: 'direct' | 'router' | 'tunnel'
  wanIp: string | null
  /** The machine's address to which ports are forwarded. Null without IPv4. */
  target: string | null
  /** Whether a connection from this machine to the WAN IP must work if one from outside does. */
  isTestable: boolean
  isDown: boolean
}

/** A port that must lead to this server. */
export interface Need {
  kind: 'tls' | 'acme' | 'plain'
  externalPort: number
  port: number
  count: number
  /** The machine's addresses on which it is served. */
  addresses: string[]
}

export interface Needs {
  fqdn: string
  /** Null for a domain that is private alone. */
  approach: Approach | null
  /** The machine's addresses to which the name may resolve, IPv4 first. */
  addresses: string[]
  ports: Need[]
}

export function approachTo(state: State, gateway: string): Approach {
  const { gateways, wireguard, defaultOutbound, machineOutbound } = state.public.serverInfo.network
  const target = forwardTarget(localAddresses(state), gateway)
  const wanIp = own(gateways, gateway)?.ipInfo.wanIp ?? (target?.public ? target.address : null)
  const imported = own(wireguard, gateway)
  const isOwn = localAddresses(state).some(({ address }) => address === wanIp)
  const through = isOwn ? 'direct' : imported ? 'tunnel' : 'router'
  const turnsBack = machineOutbound && defaultOutbound === gateway
  return {
    ...{ gateway, through, wanIp },
    name: nameOf(state, gateway),
    target: target?.address ?? null,
    isTestable: through === 'direct' || (through === 'tunnel' && !turnsBack),
    isDown: !own(gateways, gateway) || imported?.status === 'down',
  }
}

export function needsOf(state: State, fqdn: string): Needs {
  const hosts = allHosts(state)
    .map(({ host }) => host)
    .filter((host) => domainsOf(host).includes(fqdn))
  if (hosts.length === 0) throw new CroftError('NotFound', t('check.no-such-domain', { fqdn }))
  const [gateway] = hosts.flatMap((host) => own(host.publicDomains, fqdn)?.gateway ?? [])
  const gateways = gateway
    ? [gateway]
    : hosts.flatMap((host) => own(host.privateDomains, fqdn) ?? [])

  const ports = hosts.flatMap(allBindings).flatMap((binding) => {
    const exposures = exposuresOf(state, binding).filter(
      (one) => one.hostname === fqdn && one.public === (gateway !== undefined),
    )
    return [...Map.groupBy(exposures, ({ port }) => port)].map(([port, all]): Need => ({
      kind: 'net' in binding && port !== binding.net.assignedPort ? 'tls' : 'plain',
      ...{ externalPort: port, port },
      count: 'net' in binding ? 1 : binding.numberOfPorts,
      addresses: all.map(({ address }) => address),
    }))
  })

  const http = adminPortsOf(state)?.http
  const tls = ports.find(({ kind }) => kind === 'tls')
  const hasAcme = wantedIn(state).has(fqdn) && isOrderable(state, fqdn)
  const acme: Need[] =
    hasAcme && tls && http ? [{ ...tls, kind: 'acme', externalPort: 80, port: http }] : []
  return {
    fqdn,
    approach: gateway ? approachTo(state, gateway) : null,
    addresses: localAddresses(state)
      .filter(
        (local) => gateways.includes(local.gateway) && (gateway !== undefined || !local.public),
      )
      .map(({ address }) => address),
    // Besides challenges, the admin HTTP port only redirects, and a domain works without that.
    ports: [...acme, ...ports.filter(({ port }) => port !== http)],
  }
}
