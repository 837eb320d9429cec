import { z } from 'zod'
import type { Host } from '../../package/abi/network.ts'
import { canSwitch, isOn } from '../../package/abi/switches.ts'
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
