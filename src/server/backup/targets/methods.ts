import { z } from 'zod'
import { Flag } from '../../api/flag.ts'
import { method } from '../../api/method.ts'
import { KnownLocation, NewLocation, Password, PrivateKey, TargetId } from './schemas.ts'

const load = () => import('./targets.ts')

const SignIn = { credential: Password.nullish(), privateKey: PrivateKey.nullish() }

export const targetMethods = [
  method('backup.target.add', {
    description:
      'Add a place for backups. It opens the repository that is there, or makes one unless `existing` is set. `password` encrypts it; `credential` or `privateKey` signs in to its server.',
    scope: 'admin',
    mcp: 'It takes secrets, and decides where all data is sent.',
    input: z.object({
      targetId: TargetId,
      location: NewLocation,
      password: Password,
      ...SignIn,
      existing: Flag,
    }),
    output: z.object({ created: z.boolean(), location: KnownLocation }),
    run: async ({ backups }, input, { signal }) =>
      (await load()).addTarget(backups.parts, input, signal),
  }),
  method('backup.target.update', {
    description:
      'Change where a target is or how it is opened. Nothing changes unless a repository opens that way. `password` does not change the repository’s own.',
    scope: 'admin',
    mcp: 'It takes secrets, and decides where all data is sent.',
    input: z.object({
      targetId: TargetId,
      location: NewLocation.optional(),
      password: Password.optional(),
      ...SignIn,
    }),
    output: z.object({ location: KnownLocation }),
    run: async ({ backups }, input, { signal }) =>
      (await load()).updateTarget(backups.parts, input, signal),
  }),
  method('backup.target.list', {
    description: 'The places for backups, without their secrets.',
    scope: 'read',
    mcp: true,
    output: z.array(
      z.object({
        id: TargetId,
        location: KnownLocation,
        addedAt: z.string(),
        lastBackups: z.record(z.string(), z.string()),
        lastCheck: z.object({ at: z.string(), error: z.string().nullable() }).nullable(),
      }),
    ),
    run: ({ store }) =>
      Object.entries(store.state.public.backups.targets)
        .map(([id, target]) => ({ id, ...target }))
        .sort((a, b) => a.id.localeCompare(b.id)),
  }),
  method('backup.target.remove', {
    description: 'Forget a target, its password and its schedules. The backups on it stay.',
    scope: 'admin',
    mcp: 'It forgets the password without which the backups cannot be read.',
    input: z.object({ targetId: TargetId }),
    run: async ({ backups }, { targetId }) => (await load()).removeTarget(backups.parts, targetId),
  }),
] as const
