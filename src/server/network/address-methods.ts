import { z } from 'zod'
import { Hostname } from '../../core/domain.ts'
import { PackageId } from '../../core/ids.ts'
import { Port, type Binding } from '../../package/abi/network.ts'
import { method } from '../api/method.ts'
import { entryOf } from '../services/state.ts'
import { SwitchRow, switchRows } from './address-rows.ts'
import { hostMethods } from './host-method.ts'
import { hostAt, hostsOf } from './hosts.ts'
import { setHostname } from './mdns/name.ts'
import type { Network } from './network.ts'
import { switchAddress, type SwitchRequest } from './switch-address.ts'

const OPENS = 'It can open a service to the internet, or lock its owner out.'

const Switch = z.object({
  internalPort: Port,
  /** An entry of `available`, of which the name and the port are enough. */
  address: z.object({ hostname: z.string().max(253), port: Port.nullable() }),
  enabled: z.boolean().nullable().default(null),
})

export const addressMethods = [
  method('net.address.list', {
    description: 'List every address of a service, or else of the server, and whether it is on.',
    scope: 'read',
    mcp: true,
    input: z.object({ package: PackageId.nullish() }),
    output: z.array(SwitchRow),
    run: ({ store: { state } }, { package: id }) =>
      switchRows(id ? entryOf(state, id).hosts : hostsOf(state, null)),
  }),

  method('package.host.list', {
    description: 'List a service’s hosts: the groups of its ports that share their domains.',
    scope: 'read',
    mcp: true,
    input: z.object({ package: PackageId }),
    output: z.array(z.string()),
    run: ({ store }, { package: id }) => Object.keys(entryOf(store.state, id).hosts),
  }),

  ...hostMethods('binding.list', {
    description: (host) => `List the bound ports of ${host}, with their addresses.`,
    scope: 'read',
    mcp: true,
    input: z.object({}),
    output: z.record(z.string(), z.custom<Binding>()),
    run: ({ store }, ref) => hostAt(store.state, ref).bindings,
  }),

  ...hostMethods('binding.set-address-enabled', {
    description: (host) =>
      `Switch an address of a port of ${host} on, off, or back to its default.`,
    scope: 'admin',
    mcp: OPENS,
    input: Switch,
    output: z.null(),
    run: ({ network }, request) => flip(network, { ...request, table: 'bindings' }),
  }),

  ...hostMethods('binding.set-range-address-enabled', {
    description: (host) =>
      `Switch an address of a range of ${host} on, off, or back to its default.`,
    scope: 'admin',
    mcp: OPENS,
    input: Switch,
    output: z.null(),
    run: ({ network }, request) => flip(network, { ...request, table: 'bindingRanges' }),
  }),

  method('server.set-hostname', {
    description: 'Set the server’s name on the LAN, `<hostname>.local`. Null is the machine’s.',
    scope: 'admin',
    mcp: 'It breaks the addresses that people and devices have saved.',
    input: z.object({ hostname: Hostname.nullable() }),
    async run({ network }, { hostname }) {
      await network.update((draft) => setHostname(draft, hostname))
    },
  }),
] as const

/** A service's plain ports are the firewall's to shut, so its failure is the caller's too. */
async function flip(network: Network, request: SwitchRequest): Promise<null> {
  const apply = request.packageId === null ? 'update' : 'enforce'
  await network[apply]((draft) => switchAddress(draft, request))
  return null
}
