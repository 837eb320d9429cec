import { z } from 'zod'
import { PackageId } from '../../../core/ids.ts'
import { own } from '../../../core/own.ts'
import { VersionText } from '../../../core/versions/schemas.ts'
import { method } from '../../api/method.ts'
import type { Features } from '../../features.ts'
import { manifestOf } from '../state.ts'
import { Breakage, impactOf } from './dependents.ts'

const MAX_ALIASES = 256

const Package = z.object({ id: PackageId })

const Prospect = Package.extend({
  version: VersionText.nullable(),
  satisfies: z.array(VersionText).max(MAX_ALIASES).nullish(),
})

export const updateMethods = [
  method('package.rollback', {
    description:
      'Return to the version and data from before the last update or restore. The newer data is moved to `setAside.path` on the server, and deleted at `setAside.until`.',
    scope: 'admin',
    mcp: true,
    input: Package,
    output: z.object({
      version: z.string(),
      setAside: z.object({ path: z.string(), until: z.string() }).nullable(),
    }),
    run: ({ services }, { id }) => services.rollBack(id),
  }),
  method('package.discard-rollback', {
    description: 'Delete the version and data that `package.rollback` would return to.',
    scope: 'admin',
    mcp: true,
    input: Package,
    run: ({ services }, { id }) => services.discardRollback(id),
  }),
  method('package.impact', {
    description:
      'The dependents that `version` of a package would break, or its uninstall if that is null. `satisfies` is that version’s field of the manifest, which the server knows for the catalog and for a rollback.',
    scope: 'read',
    mcp: true,
    input: Prospect,
    output: z.array(Breakage),
    run: impact,
  }),
] as const

async function impact(
  { store, marketplace }: Pick<Features, 'store' | 'marketplace'>,
  { id, version, satisfies }: z.output<typeof Prospect>,
): Promise<Breakage[]> {
  if (version === null) return impactOf(store.state, id, null)
  const broken = impactOf(store.state, id, { version, satisfies: satisfies ?? [] })
  if (satisfies || broken.length === 0) return broken

  // The version may stand in for one that they accept.
  const kept = own(store.state.private.services.packages, id)?.rollback?.entry
  const known =
    kept && manifestOf(kept).version === version
      ? manifestOf(kept)
      : (await marketplace.catalog.get(id).catch(() => null))?.manifest
  return known?.version === version ? impactOf(store.state, id, known) : broken
}
