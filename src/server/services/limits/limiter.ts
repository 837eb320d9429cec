import pLimit from 'p-limit'
import type { Sandbox } from '../../../sandbox/sandbox.ts'
import type { Parts } from '../parts.ts'
import { entryOf, findEntry, installedEntryOf } from '../state.ts'
import { quotaFor, requireWithinBounds, type LimitsInput } from './bounds.ts'
import { KillWatch } from './kill-watch.ts'

/** With cgroup v2, systemd can switch the cpu controller off at any time, and the limit with it. */
const RENEWAL_INTERVAL = 60_000

/** Keeps the sandbox of one package within the limits that the owner has set. */
export class Limiter {
  readonly #parts: Parts
  readonly #id: string
  readonly #kills: KillWatch
  readonly #turns = pLimit(1)
  #sandbox: Sandbox | null = null
  #renewal: NodeJS.Timeout | undefined

  constructor(parts: Parts, id: string) {
    this.#parts = parts
    this.#id = id
    this.#kills = new KillWatch(parts, id)
  }

  /** The sandbox comes first, so that the state never shows a limit which it has refused. */
  async set(change: LimitsInput): Promise<void> {
    requireWithinBounds(change)
    const { store } = this.#parts
    await this.#turns(async () => {
      const present = installedEntryOf(store.state, this.#id).limits
      const { memory = present.memory, cpus = present.cpus } = change

      await using undo = new AsyncDisposableStack()
      undo.defer(() => this.#applyStored())
      await this.#sandbox?.setQuota(quotaFor({ memory, cpus }))
      await store.update((state) => {
        installedEntryOf(state, this.#id).limits = { memory, cpus }
      })
      undo.move()
      this.#kills.endQuietTime()
    })
  }

  /** The limits may have changed while the sandbox was made, or a crash may have cut `set` short. */
  async adopt(sandbox: Sandbox, { inherited }: { inherited: boolean }): Promise<void> {
    this.#sandbox = sandbox
    this.#renewal = setInterval(() => this.#renewCpuLimit(), RENEWAL_INTERVAL).unref()
    await this.#kills.start(sandbox, { inherited })
    await this.#turns(() => this.#applyStored())
  }

  /** Call it before the sandbox is removed, which takes the count of its kills along. */
  async release(): Promise<void> {
    this.#sandbox = null
    clearInterval(this.#renewal)
    await this.#kills.stop()
  }

  #renewCpuLimit(): void {
    if (!findEntry(this.#parts.store.state, this.#id)?.limits.cpus) return
    void this.#turns(() => this.#applyStored())
  }

  async #applyStored(): Promise<void> {
    const { store, log } = this.#parts
    try {
      await this.#sandbox?.setQuota(quotaFor(entryOf(store.state, this.#id).limits))
    } catch (err) {
      log.warn({ id: this.#id, err }, 'could not apply the limits of a service')
    }
  }
}
