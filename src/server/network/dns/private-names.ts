import { isIPv4 } from 'node:net'
import { own } from '../../../core/own.ts'
import type { State } from '../../state/model.ts'
import { allHosts } from '../hosts.ts'
import { lanGateways, localAddresses, type LocalAddress } from '../local-addresses.ts'

/** Where a private domain leads, on any gateway or on one. Undefined for every other name. */
export function privateAddresses(state: State, name: string, on?: string): string[] | undefined {
  const domain = name.toLowerCase()
  const gateways = allHosts(state)
    .flatMap(({ host }) => own(host.privateDomains, domain) ?? [])
    .filter((gateway) => on === undefined || gateway === on)
  return gateways.length > 0 ? addressesOn(state, gateways) : undefined
}

/** A sandbox hears no multicast, and has IPv4 alone. */
export function addressesForSandboxes(state: State, name: string): string[] | undefined {
  const isLanName = name.toLowerCase() === state.public.serverInfo.network.mdns.name
  const all = isLanName ? addressesOn(state, lanGateways(state)) : privateAddresses(state, name)
  return all?.filter((address) => isIPv4(address))
}

/** The addresses on which clients of the LAN or of a tunnel can ask for private domains. */
export function nameServerAddresses(state: State): LocalAddress[] {
  const gateways = allHosts(state).flatMap(({ host }) => Object.values(host.privateDomains).flat())
  return privateLocals(state, gateways)
}

function addressesOn(state: State, gateways: string[]): string[] {
  return privateLocals(state, gateways).map(({ address }) => address)
}

function privateLocals(state: State, gateways: string[]): LocalAddress[] {
  return localAddresses(state).filter((local) => !local.public && gateways.includes(local.gateway))
}
