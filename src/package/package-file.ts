import { createPublicKey } from 'node:crypto'
import { resolve } from 'node:path'
import { hostArchitecture } from './architecture.ts'
import { readArchive, type Archive } from './archive/read.ts'
import { FileSource } from './archive/source.ts'
import { verifyEnd, verifyEntries, type VerifyOptions } from './archive/verify.ts'
import type { PackageContents } from './contents.ts'
import { extentOf, readDependency, readIcon, readImage } from './entries.ts'
import { readManifest, readText } from './entries.ts'
import { iconDataUrl } from './icon.ts'
import { architecturesOf, assetEntries, ENTRIES } from './layout.ts'
import { requireEntry, requireIcon, requireImages } from './layout.ts'
import type { Manifest } from './manifest.ts'

export interface DependencyMetadata {
  title: string | null
  /** A data URL. */
  icon: string | null
}

/**
 * An s9pk file whose signature, tables and manifest are sound. It holds no descriptor open, and
 * checks each entry that it reads against the signature.
 */
export class PackageFile {
  readonly path: string
  readonly manifest: Manifest
  readonly archive: Archive

  private constructor(path: string, archive: Archive, manifest: Manifest) {
    this.path = path
    this.archive = archive
    this.manifest = manifest
  }

  /** Quick whatever the size, because it leaves the large entries to `verify`. */
  static async open(path: string): Promise<PackageFile> {
    await using source = await FileSource.open(path)
    const archive = await readArchive(source)
    await verifyEnd(source, archive)
    return new PackageFile(resolve(path), archive, await readManifest(source, archive))
  }

  /** The signer's public key, as PEM. */
  get developerKey(): string {
    return developerKeyOf(this.archive)
  }

  /** Those that it can run on. Null if it has no images, and so runs on any. */
  get architectures(): string[] | null {
    return architecturesOf(this.archive, this.manifest)
  }

  /** As a data URL. */
  async icon(): Promise<string> {
    await using source = await FileSource.open(this.path)
    return iconDataUrl(await readIcon(source, requireIcon(this.archive)))
  }

  /** Markdown for the user. */
  async instructions(): Promise<string | null> {
    const entry = this.archive.files.get(ENTRIES.instructions)
    if (entry === undefined) return null
    await using source = await FileSource.open(this.path)
    return new TextDecoder().decode(await readText(source, entry))
  }

  async dependencyMetadata(id: string): Promise<DependencyMetadata> {
    await using source = await FileSource.open(this.path)
    const { title, icon } = await readDependency(source, this.archive, id)
    return { title, icon: icon && iconDataUrl(icon) }
  }

  /** Throws if the file has no images for `arch`. */
  async contents(arch = hostArchitecture()): Promise<PackageContents> {
    requireImages(this.archive, this.manifest, arch)
    const contents: PackageContents = {
      file: this.path,
      javascript: extentOf(requireEntry(this.archive, ENTRIES.javascript)),
      assets: Object.fromEntries(
        Array.from(assetEntries(this.archive), ([folder, entry]) => [folder, extentOf(entry)]),
      ),
      images: {},
    }
    await using source = await FileSource.open(this.path)
    for (const id of Object.keys(this.manifest.images)) {
      contents.images[id] = await readImage(source, this.archive, { arch, id })
    }
    return contents
  }

  /** Reads the whole file, and checks every entry against the signature. */
  async verify(options: VerifyOptions = {}): Promise<void> {
    await using source = await FileSource.open(this.path)
    await verifyEntries(source, this.archive, options)
  }
}

export function developerKeyOf({ header }: Archive): string {
  const x = header.signer.toString('base64url')
  const key = createPublicKey({ format: 'jwk', key: { kty: 'OKP', crv: 'Ed25519', x } })
  return key.export({ type: 'spki', format: 'pem' }).toString()
}
