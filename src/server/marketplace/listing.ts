import { z } from 'zod'
import { Id, PackageId } from '../../core/ids.ts'
import { LocalizedText } from '../../package/manifest.ts'
import type { DependencyMetadata } from '../../package/package-file.ts'
import type { Description } from './packer/protocol.ts'

const Url = z.string().nullable()

/** A package on offer. The fields have the names that a StartOS registry gives them. */
export const Listing = z.object({
  id: PackageId,
  title: z.string(),
  version: z.string(),
  description: z.object({ short: LocalizedText, long: LocalizedText }),
  releaseNotes: LocalizedText,
  icon: z.string(),
  categories: z.array(Id),
  license: z.string(),
  upstreamRepo: Url,
  packageRepo: Url,
  marketingUrl: Url,
  donationUrl: Url,
  dependencyMetadata: z.record(
    PackageId,
    z.object({
      title: z.string().nullable(),
      icon: z.string().nullable(),
      description: LocalizedText.nullable(),
      optional: z.boolean(),
    }),
  ),
  hardwareAcceleration: z.boolean(),
  userspaceFilesystems: z.boolean(),
  virtualNetworking: z.boolean(),
  plugins: z.array(z.string()),
})
export type Listing = z.output<typeof Listing>

type Described = Pick<Description, 'manifest' | 'icon'> & { categories: string[] }

/** `others` holds the dependencies that are in the catalog too. */
export function toListing(described: Described, others: readonly Description[]): Listing {
  return listingOf(described, (id) => {
    const other = others.find(({ manifest }) => manifest.id === id)
    return other && { title: other.manifest.title, icon: other.icon }
  })
}

export function listingOf(
  { manifest, icon, categories }: Described,
  lookUp: (dependency: string) => DependencyMetadata | undefined,
): Listing {
  const dependencies = Object.entries(manifest.dependencies).map(([id, dependency]) => [
    id,
    { ...dependency, title: null, icon: null, ...lookUp(id) },
  ])
  const dependencyMetadata: unknown = Object.fromEntries(dependencies)
  // Parsing drops the rest of the manifest.
  return Listing.parse({ ...manifest, icon, categories, dependencyMetadata })
}
