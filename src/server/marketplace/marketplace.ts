import { open } from 'node:fs/promises'
import type { Logger } from 'pino'
import { CroftError } from '../../core/error.ts'
import { ExtendedVersion } from '../../core/versions/extended-version.ts'
import type { Paths } from '../paths.ts'
import { InstallProgress } from '../services/install-progress.ts'
import { receive, type Offer } from '../services/offer.ts'
import type { Services } from '../services/services.ts'
import { findEntry, type PackageEntry } from '../services/state.ts'
import type { UpdateChoices } from '../services/updates/choices.ts'
import type { StateStore } from '../state/model.ts'
import { Builder } from './builder.ts'
import { catalogSigner } from './catalog-key.ts'
import { Catalog, type CatalogPackage } from './catalog.ts'
import { explainFailure } from './failure.ts'
import { t } from './messages.ts'

interface Parts {
  paths: Paths
  log: Logger
  store: StateStore
  services: Services
}

export interface InstallRequest extends UpdateChoices {
  id: string
  /** The version that the caller has seen, if no other will do. */
  version?: string | null
  reinstall: boolean
  /** Whether to return when the install has ended, rather than when it has begun. */
  wait: boolean
}

/** What can be installed by its id, and the way from there to a package file. */
export class Marketplace {
  readonly catalog: Catalog
  readonly #parts: Parts
  readonly #builder: Builder
  readonly #closing = new AbortController()
  /** How the latest install of each package ends. */
  readonly #outcomes = new Map<string, Promise<CroftError | null>>()

  private constructor(parts: Parts) {
    this.#parts = parts
    this.#builder = new Builder(parts.paths, parts.log)
    const describe = (folders: string[]) =>
      this.#explained(this.#builder.describe(folders, this.#closing.signal))
    this.catalog = new Catalog(describe, parts.log)
  }

  static async open(parts: Parts): Promise<Marketplace> {
    const marketplace = new Marketplace(parts)
    await marketplace.#builder.sweep()
    return marketplace
  }

  /** Installs are for `Services` to end, as they have more to undo than a build. */
  close(): void {
    this.#closing.abort(new CroftError('Cancelled', t('build.server-stopping')))
  }

  /** `changed` is false if that version or a newer one is installed, and `version` then names it. */
  async install(
    { id, version, reinstall, wait, ...choices }: InstallRequest,
    signal: AbortSignal,
  ): Promise<{ version: string; changed: boolean }> {
    const { store, services, log } = this.#parts
    services.requireSandboxes()
    const progress = new InstallProgress({ build: true })
    const offer = await this.#offer(id, progress)
    const offered = offer.manifest.version
    if (version != null && compareVersions(version, offered) !== 0) {
      throw new CroftError('NotFound', t('catalog.other-version', { id, version, offered }))
    }
    const present = reinstall ? null : versionToKeep(findEntry(store.state, id), offer)
    if (present !== null) return { version: present, changed: false }

    const { promise: begun, resolve } = Promise.withResolvers<undefined>()
    const onBegun = (): void => {
      const outcome = ended.then(
        () => null,
        (error: unknown) => CroftError.from(error),
      )
      this.#outcomes.set(id, outcome)
      resolve(undefined)
    }
    const ended = services.installOffer(offer, { ...choices, progress, signal, onBegun })
    ended.catch((err: unknown) => log.warn({ id, err }, 'an install from the catalog failed'))
    await (wait ? ended : Promise.race([begun, ended]))
    return { version: offered, changed: true }
  }

  /** Why the latest install of a package failed. If it is still at work, this waits for its end. */
  async failureOf(id: string): Promise<CroftError | null> {
    return (await this.#outcomes.get(id)) ?? null
  }

  async #offer(id: string, progress: InstallProgress): Promise<Offer> {
    const found = await this.catalog.get(id)
    const developerKey = await this.#explained(catalogSigner(this.#parts.paths.catalogKey))
    const deliver: Offer['deliver'] = async (destination, signal) => {
      const file = await this.#explained(this.#build(found, destination, { progress, signal }))
      // What was admitted is the offer, and the folder may have been replaced since it was read.
      const isAsOffered =
        file.manifest.id === id &&
        file.manifest.version === found.manifest.version &&
        file.developerKey === developerKey
      if (isAsOffered) return file
      this.catalog.forget()
      throw new CroftError('Pack', t('catalog.changed'))
    }
    return { manifest: found.manifest, icon: found.icon, developerKey, deliver }
  }

  #build(
    { folder }: CatalogPackage,
    destination: string,
    { progress, signal }: { progress: InstallProgress; signal: AbortSignal },
  ): ReturnType<Offer['deliver']> {
    const onProgress = progress.set.bind(progress, 'build')
    return this.#builder.pack(folder, { signal, onProgress }, async (path) => {
      progress.set('build', true)
      await using file = await open(path)
      const { size } = await file.stat()
      return await receive(file.createReadStream(), destination, { size, progress, signal })
    })
  }

  #explained<T>(work: Promise<T>): Promise<T> {
    return work.catch((error: unknown) => {
      throw explainFailure(error, this.#parts.paths.data)
    })
  }
}

/** The installed version, if it came from the same signer and the offer has nothing newer. */
function versionToKeep(entry: PackageEntry | undefined, offer: Offer): string | null {
  if (entry?.stateInfo.state !== 'installed' || entry.developerKey !== offer.developerKey)
    return null
  const { version } = entry.stateInfo.manifest
  const order = compareVersions(version, offer.manifest.version)
  return order !== null && order >= 0 ? version : null
}

function compareVersions(a: string, b: string): number | null {
  return ExtendedVersion.parse(a).compare(ExtendedVersion.parse(b))
}
