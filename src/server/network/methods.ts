import { z } from 'zod'
import { PackageId } from '../../core/ids.ts'
import { Port } from '../../package/abi/network.ts'
import { method } from '../api/method.ts'
import { entryOf } from '../services/state.ts'
import { addressMethods } from './address-methods.ts'
import { reassignPort } from './bindings.ts'
import { domainMethods } from './domain-methods.ts'
import { gatewaySettingMethods } from './gateway-setting-methods.ts'
import { hostPorts } from './host/sockets.ts'
import { isolationMethods } from './isolation/methods.ts'
import { AddressKind, interfaceUrls } from './urls.ts'

const AddressRow = z.object({
  interface: z.string(),
  url: z.string(),
  kind: AddressKind,
  /** Present while something keeps this address from answering. */
  problem: z.string().optional(),
})

export const networkMethods = [
  method('package.addresses', {
    description: 'List the addresses at which a service’s interfaces are reached.',
    scope: 'read',
    mcp: true,
    input: z.object({ id: PackageId }),
    output: z.array(AddressRow),
    run({ store, network }, { id }) {
      const problems = network.problemsOf(id)
      return interfaceUrls(entryOf(store.state, id).hosts).map(({ ports, ssl, ...row }) => {
        const { first, count } = ports
        const problem = problems.find(({ port }) => port && port >= first && port < first + count)
        return problem ? { ...row, problem: problem.text } : row
      })
    },
  }),

  method('package.reassign-port', {
    description: 'Give a service another port in place of `port`, and return the new one.',
    scope: 'admin',
    mcp: 'It breaks the addresses that people and devices have saved.',
    input: z.object({ id: PackageId, port: Port }),
    output: Port,
    async run({ network }, { id, port }) {
      const taken = await hostPorts()
      return network.update((draft) => reassignPort(draft, id, port, taken))
    },
  }),

  ...addressMethods,
  ...domainMethods,
  ...gatewaySettingMethods,
  ...isolationMethods,

  method('net.problems', {
    description: 'List what is wrong with the network now, each with its remedy.',
    scope: 'read',
    mcp: true,
    output: z.array(z.string()),
    run: ({ network }) => network.problems,
  }),
] as const
