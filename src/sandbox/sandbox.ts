import { CroftError } from '../core/error.ts'
import { activityOf } from './activity.ts'
import { execute } from './exec.ts'
import { graftOwn, graftVolume, ungraft } from './graft.ts'
import type { Lifeline } from './lifeline.ts'
import { t } from './messages.ts'
import { applyQuota } from './quota.ts'
import { readRecord } from './record.ts'
import { removeFiles, stopProcesses } from './remove.ts'
import { relaysCopies } from './root.ts'
import type { RunningSite } from './site.ts'
import type {
  Activity,
  ExecRequest,
  Execution,
  OwnMount,
  Quota,
  SubcontainerInfo,
  Usage,
  VolumeMount,
} from './spec.ts'
import type { Subcontainers } from './subcontainers.ts'
import { memoryKills, usageOf } from './usage.ts'

/** One package's running sandbox. `Sandboxes` creates it or attaches to it. */
export class Sandbox {
  /** Of its first process, as the host sees it. */
  readonly pid: number
  readonly hostname: string
  /** Seen read-only at /run/croft inside. A socket in it must be writable by all. */
  readonly socketDir: string
  /** Resolves when the sandbox has ended, for whatever reason. After `detach` it never does. */
  readonly exited: Promise<void>

  readonly #site: RunningSite
  readonly #lifeline: Lifeline
  readonly #subcontainers: Subcontainers
  #changes: Promise<unknown> = Promise.resolve()
  #destruction: Promise<void> | null = null
  #closed = false

  constructor(site: RunningSite, lifeline: Lifeline, subcontainers: Subcontainers) {
    this.pid = site.init.pid
    this.hostname = site.hostname
    this.socketDir = site.paths.sockets
    this.exited = lifeline.ended
    this.#site = site
    this.#lifeline = lifeline
    this.#subcontainers = subcontainers
  }

  /** Makes a writable copy of an image. `rootfs` is its path inside the sandbox. */
  createFs(imageId: string, name: string | null): Promise<[rootfs: string, guid: string]> {
    return this.#change(() => this.#subcontainers.create(imageId, name))
  }

  /** Kills a subcontainer and discards its changes. An unknown guid is no error. */
  destroyFs(guid: string): Promise<void> {
    return this.#change(() => this.#subcontainers.destroy(guid))
  }

  /** Oldest first. */
  subcontainers(): SubcontainerInfo[] {
    return this.#closed ? [] : this.#subcontainers.list()
  }

  mountVolume(mount: VolumeMount): Promise<void> {
    return this.#change(() => graftVolume(this.#site, mount))
  }

  mountOwn(mount: OwnMount): Promise<void> {
    return this.#change(() => graftOwn(this.#site, mount))
  }

  /** Takes away what `mountVolume` has put at `location`, with whatever is mounted below. */
  unmount(location: string): Promise<void> {
    return this.#change(() => ungraft(this.#site, location))
  }

  /** Whether its rsync asks the daemon to copy for it. */
  get relaysCopies(): boolean {
    return relaysCopies(this.#site)
  }

  exec(request: ExecRequest): Execution {
    const subcontainer = this.subcontainers().find(({ guid }) => guid === request.guid)
    if (!subcontainer) {
      throw new CroftError('NotFound', t('sandbox.no-subcontainer', { id: this.#site.spec.id }))
    }
    return execute(this.#site, subcontainer.imageId, request)
  }

  usage(): Promise<Usage> {
    return usageOf(this.#site.cgroups)
  }

  /** How many of its processes the kernel has killed for lack of memory. */
  memoryKills(): Promise<number> {
    return memoryKills(this.#site.cgroups)
  }

  /** Refuses less memory than the sandbox holds, and then changes nothing. */
  setQuota(quota: Quota): Promise<void> {
    return applyQuota(this.#site.cgroups, this.#site.spec.id, quota)
  }

  activity(): Promise<Activity> {
    return activityOf(this.#site.cgroups, this.pid)
  }

  /** Kills everything in the sandbox and removes all of it but its volumes and logs. */
  destroy(): Promise<void> {
    this.#closed = true
    this.#destruction ??= this.#destroy().catch((error: unknown) => {
      this.#destruction = null
      throw error
    })
    return this.#destruction
  }

  /** Lets go of the sandbox and leaves it running, for the next daemon to attach to. */
  detach(): void {
    this.#closed = true
    this.#lifeline.detach()
  }

  async #destroy(): Promise<void> {
    // A later sandbox of this id has the same paths, and removed this one when it was made.
    const record = await readRecord(this.#site.paths)
    if (record && record.hostname !== this.hostname) return
    // Killing comes first: a change may be stuck on a filesystem that the package serves.
    await stopProcesses(this.#site.paths)
    await this.#changes
    await removeFiles(this.#site.paths)
  }

  /** One at a time, so that limits hold and a flood of calls starts no flood of processes. */
  #change<T>(change: () => Promise<T>): Promise<T> {
    const result = this.#changes.then(() => {
      if (this.#closed) throw new CroftError('Lxc', t('sandbox.gone', { id: this.#site.spec.id }))
      return change()
    })
    this.#changes = result.catch(() => undefined)
    return result
  }
}
