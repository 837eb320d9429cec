import { z } from 'zod'
import { PackageId } from '../../../core/ids.ts'
import { Port } from '../../../package/abi/network.ts'
import { method } from '../../api/method.ts'
import { Domain } from '../../../core/domain.ts'
import { DomainCheck, PortCheck, ServedCertificate } from './results.ts'

const GatewayId = z.string().max(64)

export const checkMethods = [
  method('net.certificates', {
    description:
      'List the certificates that the edge presents: all, a service’s, or with `null` the server’s.',
    scope: 'read',
    mcp: true,
    input: z.object({ package: PackageId.nullish() }),
    output: z.array(ServedCertificate),
    run: () => Promise.reject(new Error('Not built yet')),
  }),

  method('net.domain.check', {
    description: 'Find out which DNS record or port forward of a domain is missing or wrong.',
    scope: 'operate',
    mcp: true,
    input: z.object({ fqdn: Domain }),
    output: DomainCheck,
    run: () => Promise.reject(new Error('Not built yet')),
  }),

  method('net.gateway.check-dns', {
    description: 'Tell whether a name resolves to a gateway’s own addresses or its WAN IP alone.',
    scope: 'admin',
    mcp: 'It sends a name of the caller’s choice to the internet.',
    input: z.object({ gateway: GatewayId, fqdn: Domain }),
    output: z.boolean(),
    run: () => Promise.reject(new Error('Not built yet')),
  }),

  method('net.gateway.check-port', {
    description: 'Tell whether a TCP port answers on a gateway, and by its WAN IP.',
    scope: 'admin',
    mcp: 'It connects to a port of the caller’s choice.',
    input: z.object({ gateway: GatewayId, port: Port }),
    output: PortCheck,
    run: () => Promise.reject(new Error('Not built yet')),
  }),
] as const
