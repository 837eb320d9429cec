import { isIPv4 } from 'node:net'
import { z } from 'zod'
import type { Host } from '../../package/abi/network.ts'
import { canSwitch, isOn } from '../../package/abi/switches.ts'
import type { State } from '../state/model.ts'
import { hostsOf } from './hosts.ts'
import { localAddresses } from './local-addresses.ts'
import { AddressKind, inListedOrder, interfacesOf, kindOf, urlOf } from './urls.ts'

export const SwitchRow = z.object({
  interface: z.string(),
  url: z.string(),
  kind: AddressKind,
  public: z.boolean(),
  on: z.boolean(),
  switchable: z.boolean(),
  host: z.string(),
  internalPort: z.int(),
  range: z.boolean(),
  address: z.object({ hostname: z.string(), port: z.int().nullable() }),
})
export type SwitchRow = z.output<typeof SwitchRow>

/** Every address of every interface, on or off, with what it takes to switch it. */
export function switchRows(hosts: Record<string, Host>): SwitchRow[] {
  return Object.entries(hosts).flatMap(([host, { bindings, bindingRanges }]) =>
    [...Object.entries(bindings), ...Object.entries(bindingRanges)].flatMap(([port, binding]) =>
      interfacesOf(binding).flatMap(({ id, parts }) =>
        inListedOrder(binding.addresses.available).map((address) => ({
          interface: id,
          url: urlOf(parts, address),
          kind: kindOf(address),
          public: address.public,
          on: isOn(address, binding.addresses),
          switchable: canSwitch(address, binding.addresses),
          host,
          internalPort: Number(port),
          range: 'numberOfPorts' in binding,
          address: { hostname: address.hostname, port: address.port },
        })),
      ),
    ),
  )
}

/**
 * The server's own public address, while no public one is on and its owner is likely to be far
 * away. A rented machine may have a private address too, but a home's has no public IPv4 one.
 */
export function closedAdminUrl(state: State): string | null {
  const rows = switchRows(hostsOf(state, null)).filter(({ url }) => url.startsWith('https:'))
  if (rows.some((row) => row.public && row.on)) return null
  const locals = localAddresses(state).filter(({ secure }) => !secure)
  const isAtHome = locals.some((local) => !local.public)
  const own = locals.find((local) => local.public && (isIPv4(local.address) || !isAtHome))
  return rows.find(({ address }) => address.hostname === own?.address)?.url ?? null
}
