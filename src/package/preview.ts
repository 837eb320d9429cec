import { hostArchitecture } from './architecture.ts'
import { readArchive } from './archive/read.ts'
import type { ByteSource } from './archive/source.ts'
import { verifyEnd } from './archive/verify.ts'
import { readDependency, readIcon, readManifest, readText } from './entries.ts'
import { iconDataUrl } from './icon.ts'
import { ENTRIES, requireIcon, requireImages } from './layout.ts'
import type { Manifest } from './manifest.ts'
import { developerKeyOf, type DependencyMetadata } from './package-file.ts'

export interface Preview {
  manifest: Manifest
  developerKey: string
  /** A data URL. */
  icon: string
  instructions: string | null
  dependencies: Map<string, DependencyMetadata>
}

/**
 * What a package says of itself, all of it checked against its signature. It reads neither code nor
 * images, which are nearly all of the file, and throws if they are not for this machine.
 */
export async function previewPackage(source: ByteSource): Promise<Preview> {
  const archive = await readArchive(source)
  await verifyEnd(source, archive)
  const manifest = await readManifest(source, archive)
  requireImages(archive, manifest, hostArchitecture())

  const dependencies = new Map<string, DependencyMetadata>()
  for (const id of Object.keys(manifest.dependencies)) {
    const { title, icon } = await readDependency(source, archive, id)
    dependencies.set(id, { title, icon: icon && iconDataUrl(icon) })
  }
  const instructions = archive.files.get(ENTRIES.instructions)
  return {
    manifest,
    developerKey: developerKeyOf(archive),
    icon: iconDataUrl(await readIcon(source, requireIcon(archive))),
    instructions: instructions ? (await readText(source, instructions)).toString() : null,
    dependencies,
  }
}
