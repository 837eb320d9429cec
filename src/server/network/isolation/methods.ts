import { z } from 'zod'
import { PackageId } from '../../../core/ids.ts'
import { method } from '../../api/method.ts'
import { entryOf } from '../../services/state.ts'
import { setAccess, setIsolation } from './changes.ts'
import { isolationOf } from './peers.ts'

const Peer = z.object({ id: z.string(), title: z.string(), why: z.enum(['dependency', 'allowed']) })

const Isolation = z.object({
  lan: z.boolean(),
  internet: z.boolean(),
  publishedPorts: z.boolean(),
  reaches: z.array(Peer),
  reachedBy: z.array(Peer),
})

export const isolationMethods = [
  method('package.isolation', {
    description:
      'Tell whom a service can reach on every port, and who can reach it. With `publishedPorts` it also reaches the ports that the server and every other service publish.',
    scope: 'read',
    mcp: true,
    input: z.object({ id: PackageId }),
    output: Isolation,
    run: ({ store }, { id }) =>
      isolationOf(store.state.public.packageData, entryOf(store.state, id)),
  }),

  method('package.set-isolation', {
    description:
      'Say whether a service may reach the `lan` and the `internet`. One that is left out stays as it is.',
    scope: 'admin',
    mcp: 'It can give back a way out that the owner has shut.',
    input: z.object({
      id: PackageId,
      lan: z.boolean().optional(),
      internet: z.boolean().optional(),
    }),
    run: ({ network }, reach) => network.enforce((draft) => setIsolation(draft, reach)),
  }),

  method('package.set-access', {
    description: 'Let the service `from` connect to every port of the service `to`, or end that.',
    scope: 'admin',
    mcp: 'It opens ports of a service that have no password to another package’s code.',
    input: z.object({ from: PackageId, to: PackageId, allowed: z.boolean() }),
    run: ({ network }, access) => network.enforce((draft) => setAccess(draft, access)),
  }),
] as const
