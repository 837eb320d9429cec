import { z } from 'zod'
import { PackageId } from '../../../core/ids.ts'
import { Port } from '../../../package/abi/network.ts'
import { method } from '../../api/method.ts'
import { entryOf } from '../../services/state.ts'
import { Domain } from '../../../core/domain.ts'
import type * as Reach from './reach.ts'
import { DomainCheck, PortCheck, ServedCertificate } from './results.ts'

const GatewayId = z.string().max(64)

/** An idle server has no use for it. */
const reach = (): Promise<typeof Reach> => import('./reach.ts')

export const checkMethods = [
  method('net.certificates', {
    description:
      'List the certificates that the edge presents: all, a service’s, or with `null` the server’s.',
    scope: 'read',
    mcp: true,
    input: z.object({ package: PackageId.nullish() }),
    output: z.array(ServedCertificate),
    async run({ store, network }, { package: id }) {
      if (id) entryOf(store.state, id)
      const { servedCertificates } = await import('./served.ts')
      return servedCertificates(store.state, network, id)
    },
  }),

  method('net.domain.check', {
    description: 'Find out which DNS record or port forward of a domain is missing or wrong.',
    scope: 'operate',
    mcp: true,
    input: z.object({ fqdn: Domain }),
    output: DomainCheck,
    run: async ({ store }, { fqdn }) => (await reach()).checkDomain(store.state, fqdn),
  }),

  method('net.gateway.check-dns', {
    description: 'Tell whether a name resolves to a gateway’s own addresses or its WAN IP alone.',
    scope: 'admin',
    mcp: 'It sends a name of the caller’s choice to the internet.',
    input: z.object({ gateway: GatewayId, fqdn: Domain }),
    output: z.boolean(),
    run: async ({ store }, { gateway, fqdn }) =>
      (await reach()).checkDns(store.state, gateway, fqdn),
  }),

  method('net.gateway.check-port', {
    description: 'Tell whether a TCP port answers on a gateway, and by its WAN IP.',
    scope: 'admin',
    mcp: 'It connects to a port of the caller’s choice.',
    input: z.object({ gateway: GatewayId, port: Port }),
    output: PortCheck,
    run: async ({ store }, { gateway, port }) =>
      (await reach()).checkPort(store.state, gateway, port),
  }),
] as const
