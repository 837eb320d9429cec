import { z } from 'zod'
import { method, NO_TOOLS } from '../features.ts'
import { MAX_DNS_SERVERS } from '../limits.ts'
import { Ip, Name, Network } from '../schemas.ts'
import { addSubnet, listSubnets, removeSubnet, renameSubnet, setDns } from './subnets.ts'

const Dns = z.union([
  z.object({ mode: z.literal('default') }),
  z.object({ mode: z.literal('device'), deviceIp: z.string() }),
  z.object({ mode: z.literal('custom'), servers: z.array(z.string()) }),
])

export const subnetMethods = [
  method('subnet.list', {
    description: 'List the subnets, each with its number of devices.',
    scope: 'read',
    mcp: NO_TOOLS,
    output: z.array(z.object({ subnet: z.string(), name: z.string(), dns: Dns, devices: z.int() })),
    run: ({ store }) => listSubnets(store.state),
  }),

  method('subnet.add', {
    description: 'Add a subnet, and return its network. Without `subnet`, a free one is chosen.',
    scope: 'admin',
    mcp: NO_TOOLS,
    input: z.object({ name: Name, subnet: Network.nullish() }),
    output: z.string(),
    run: ({ router }, request) =>
      router.change((state, machine) => addSubnet(state, request, machine.networks)),
  }),

  method('subnet.rename', {
    description: 'Change what a subnet is called.',
    scope: 'admin',
    mcp: NO_TOOLS,
    input: z.object({ subnet: Network, name: Name }),
    run: ({ router }, { subnet, name }) =>
      router.change((state) => renameSubnet(state, subnet, name)),
  }),

  method('subnet.set-dns', {
    description:
      'Choose who answers the devices’ DNS queries: the machine’s name servers, the device at `deviceIp`, or `servers`. Configs stay valid.',
    scope: 'admin',
    mcp: NO_TOOLS,
    input: z.object({
      subnet: Network,
      mode: z.enum(['default', 'device', 'custom']),
      deviceIp: Ip.nullish(),
      servers: z.array(Ip).max(MAX_DNS_SERVERS).nullish(),
    }),
    run: ({ router }, { subnet, ...choice }) =>
      router.change((state) => setDns(state, subnet, choice)),
  }),

  method('subnet.remove', {
    description: 'Remove a subnet. It must have no devices.',
    scope: 'admin',
    mcp: NO_TOOLS,
    input: z.object({ subnet: Network }),
    run: ({ router }, { subnet }) => router.change((state) => removeSubnet(state, subnet)),
  }),
] as const
