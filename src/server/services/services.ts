import { mkdir } from 'node:fs/promises'
import pLimit from 'p-limit'
import { untilAborted } from '../../core/abort.ts'
import { CroftError } from '../../core/error.ts'
import type { Manifest } from '../../package/manifest.ts'
import type { Sandbox } from '../../sandbox/sandbox.ts'
import { afterRestartRequest, afterStartRequest } from './desired.ts'
import { removeLeftovers } from './leftovers.ts'
import type { LimitsInput } from './limits/bounds.ts'
import { t } from './messages.ts'
import type { Loader } from './loader.ts'
import { receive, withNewFile, type Offer } from './offer.ts'
import { dependenciesFirst, stopDependentsFirst } from './order.ts'
import type { Parts } from './parts.ts'
import { pause, type PausedWork } from './pause.ts'
import type { Runtime } from './runtime.ts'
import { Service } from './service.ts'
import { entryOf, findEntry, installedEntryOf, installIntentOf, intentOf } from './state.ts'
import { trialOf, type PackageEntry } from './state.ts'
import { requireNoCriticalTask } from './tasks.ts'
import { uninstall, type UninstallOptions } from './uninstall.ts'
import { watchExpiry } from './updates/expiry.ts'
import { install, type InstallOptions } from './updates/install.ts'
import { dropRollback } from './updates/kept.ts'
import { openVerified, restore, type RestoreOptions } from './updates/restore.ts'
import { rollBack, rollbackPointOf, type RolledBack } from './updates/roll-back.ts'
import { stopOnTrial } from './updates/trial.ts'

const LOADS_AT_ONCE = 4
/** How long a call waits for a package that is still loading. Less than it takes to look stalled. */
const LOAD_WAIT = 20_000

/** The installed packages. Methods and effects ask for changes here; each `Service` makes them. */
export class Services {
  readonly #parts: Parts
  readonly #services = new Map<string, Service>()
  readonly #loads = pLimit(LOADS_AT_ONCE)
  #unwatch: (() => void) | null = null
  #expiry: Disposable | null = null

  constructor(parts: Parts) {
    this.#parts = parts
  }

  /** Keeps the sandboxes that an earlier daemon left in good order, and removes the others. */
  async takeOver(): Promise<void> {
    const { store, sandboxes } = this.#parts
    const ids = Object.keys(store.state.public.packageData)
    if (sandboxes instanceof CroftError) return
    await sandboxes.sweep(ids.filter((id) => this.#runsInstalledCode(id)))
  }

  /** After `takeOver`: clears away the files that a crash has left, and begins to load each package. */
  async open(): Promise<void> {
    const { paths, store, log } = this.#parts
    for (const folder of [paths.packages, paths.volumes, paths.snapshots]) {
      await mkdir(folder, { recursive: true })
    }
    await removeLeftovers(this.#parts).catch((err: unknown) => {
      log.warn({ err }, 'could not remove leftover files')
    })
    for (const id of dependenciesFirst(store.state.public.packageData)) {
      this.#add(id, this.#runsInstalledCode(id)).wake()
    }
    this.#expiry = watchExpiry(this.#parts)
    this.#unwatch = store.watch(
      (state) => state.public.packageData,
      () => this.#services.forEach((service) => service.wake()),
    )
  }

  get(id: string): Service {
    entryOf(this.#parts.store.state, id)
    return this.#services.get(id) ?? this.#add(id, false)
  }

  /** The runtime of a package, for a call from the owner (null) or from a package. */
  async reach(id: string, caller: Runtime | null): Promise<Runtime> {
    // A package can call itself from `init`, when nobody else may.
    if (caller?.id === id) return caller
    const service = this.get(id)
    const { store } = this.#parts
    if (!service.loader.runtime && !installedEntryOf(store.state, id).statusInfo.error) {
      await untilAborted(service.loaded(), AbortSignal.timeout(LOAD_WAIT)).catch(() => undefined)
    }
    const { error } = installedEntryOf(store.state, id).statusInfo
    if (service.loader.runtime) return service.loader.runtime
    const message = t('service.not-ready', { id })
    throw new CroftError('Lxc', error ? `${message}\n${error.details}` : message)
  }

  async instructions(id: string): Promise<string | null> {
    installedEntryOf(this.#parts.store.state, id)
    return (await this.get(id).loader.openInstalled()).instructions()
  }

  /** The sandbox of each package that is loaded. */
  sandboxes(): Map<string, Sandbox> {
    const loaded = new Map<string, Sandbox>()
    for (const [id, { loader }] of this.#services) {
      if (loader.runtime) loaded.set(id, loader.runtime.sandbox)
    }
    return loaded
  }

  /** Refuses at once what would otherwise be refused after a long upload. */
  requireSandboxes(): void {
    if (this.#parts.sandboxes instanceof CroftError) throw this.#parts.sandboxes
  }

  /** Receives a package file and installs it. Unless that succeeds, nothing of it is left. */
  install(
    source: AsyncIterable<Uint8Array>,
    options: InstallOptions & { size: number | null },
  ): Promise<Manifest> {
    return withNewFile(this.#parts, async (destination) => {
      const file = await receive(source, destination, options)
      const { manifest, developerKey } = file
      const deliver = () => Promise.resolve(file)
      const offer = { manifest, developerKey, icon: await file.icon(), deliver }
      await this.#install(offer, { ...options, destination })
      return manifest
    })
  }

  /** The same for a package whose file is yet to come. The state shows it from the start. */
  installOffer(offer: Offer, options: InstallOptions): Promise<void> {
    return withNewFile(this.#parts, (destination) =>
      this.#install(offer, { ...options, destination }),
    )
  }

  /** Installs the package file at `path`, which is moved, with the data that its `init` restores. */
  async restore(path: string, options: RestoreOptions): Promise<Manifest> {
    this.requireSandboxes()
    const file = await openVerified(path, options.signal)
    await withNewFile(this.#parts, (destination) =>
      this.#replace(file.manifest.id, options.signal, (loader, signal) =>
        restore(this.#parts, loader, file, { ...options, signal, destination }),
      ),
    )
    return file.manifest
  }

  rollBack(id: string): Promise<RolledBack> {
    rollbackPointOf(this.#parts.store.state, id)
    return this.#replace(id, null, (loader, signal) => rollBack(this.#parts, loader, signal))
  }

  async discardRollback(id: string): Promise<void> {
    rollbackPointOf(this.#parts.store.state, id)
    await dropRollback(this.#parts, id)
  }

  cancelInstall(id: string): void {
    const service = this.get(id)
    installIntentOf(this.#parts.store.state, id)
    service.cancelChange(new CroftError('Cancelled', t('install.cancelled')))
  }

  async uninstall(id: string, options: UninstallOptions): Promise<void> {
    const service = this.get(id)
    try {
      await service.changeOrRecover(() => uninstall(this.#parts, service.loader, options))
    } catch (error) {
      // Past its clean-up an uninstall only goes forward, and the second try may have ended it.
      if (findEntry(this.#parts.store.state, id)) throw error
    }
  }

  /** Stops a service for its backup, once any other change has ended, and then lets it go on. */
  async pause<T>(id: string, signal: AbortSignal, work: PausedWork<T>): Promise<T> {
    const service = this.get(id)
    await untilAborted(service.idle(), signal)
    return service.change((cancelled) =>
      pause(this.#parts, service.loader, AbortSignal.any([signal, cancelled]), work),
    )
  }

  start(id: string, { force }: { force: boolean }): Promise<void> {
    return this.#request(id, (entry) => {
      if (!force) requireNoCriticalTask(entry, id)
      entry.statusInfo.desired = afterStartRequest(entry.statusInfo)
    })
  }

  stop(id: string): Promise<void> {
    const { store } = this.#parts
    if (trialOf(store.state, id)) return store.update((state) => stopOnTrial(state, id))
    return this.#request(id, ({ statusInfo }) => {
      statusInfo.desired = { main: 'stopped' }
    })
  }

  restart(id: string): Promise<void> {
    return this.#request(id, ({ statusInfo }) => {
      statusInfo.desired = afterRestartRequest(statusInfo)
    })
  }

  async setLimits(id: string, limits: LimitsInput): Promise<void> {
    const service = this.get(id)
    await service.loader.limiter.set(limits)
    // It may have been failing for lack of what it has now been given.
    service.retryNow()
  }

  /** Replaces the package's sandbox by a new one. */
  async rebuild(id: string): Promise<void> {
    const service = this.get(id)
    installedEntryOf(this.#parts.store.state, id)
    await service.change(() => service.loader.retire())
    await service.loaded()
    await this.reach(id, null)
  }

  /** Stops every package, dependents first. Desired states are kept for the next start. */
  async shutdown(): Promise<void> {
    const { store, log } = this.#parts
    this.#beginClosing()
    await stopDependentsFirst(store.state.public.packageData, async (id) => {
      const stopped = this.#services.get(id)?.shutdown()
      await stopped?.catch((err: unknown) => log.error({ id, err }, 'could not stop a service'))
    })
  }

  /** Lets go of every package and leaves it running, for the next daemon. */
  async detach(): Promise<void> {
    this.#beginClosing()
    await Promise.all([...this.#services.values()].map((service) => service.detach()))
  }

  #beginClosing(): void {
    this.#unwatch?.()
    this.#unwatch = null
    this.#expiry?.[Symbol.dispose]()
    for (const service of this.#services.values()) service.beginClosing()
  }

  #install(offer: Offer, options: InstallOptions & { destination: string }): Promise<void> {
    return this.#replace(offer.manifest.id, options.signal, (loader, signal) =>
      install(this.#parts, loader, offer, { ...options, signal }),
    )
  }

  async #replace<T>(
    id: string,
    hangUp: AbortSignal | null,
    work: (loader: Loader, signal: AbortSignal) => Promise<T>,
  ): Promise<T> {
    if (!this.#unwatch) throw new CroftError('Cancelled', t('service.server-stopping'))
    const service = this.#services.get(id) ?? this.#add(id, false)
    return await service.changeOrRecover((cancelled) =>
      work(service.loader, hangUp ? AbortSignal.any([hangUp, cancelled]) : cancelled),
    )
  }

  async #request(id: string, change: (entry: PackageEntry) => void): Promise<void> {
    const service = this.get(id)
    const stored = this.#parts.store.update((state) => {
      const entry = installedEntryOf(state, id)
      change(entry)
      // It is tried again now, and whoever waits for the outcome must not be shown the last one.
      entry.statusInfo.error = null
    })
    service.retryNow()
    await stored
  }

  /** A sandbox found in the middle of a change may hold either version, and is not taken over. */
  #runsInstalledCode(id: string): boolean {
    const intent = intentOf(this.#parts.store.state, id)
    if (intent?.kind === 'backup') return !intent.stopped
    return (
      !intent || (intent.kind === 'install' && intent.volumes === 'untouched' && !!intent.previous)
    )
  }

  #add(id: string, inherited: boolean): Service {
    const service = new Service(this.#parts, id, { loads: this.#loads, inherited })
    this.#services.set(id, service)
    return service
  }
}
