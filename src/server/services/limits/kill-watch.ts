import type { Sandbox } from '../../../sandbox/sandbox.ts'
import type { Parts } from '../parts.ts'
import { findEntry, manifestOf } from '../state.ts'
import { t } from './messages.ts'

const MIB = 1024 * 1024
const CHECK_INTERVAL = 5000
/** A service that is killed again and again must not bury the other notifications. */
const QUIET_TIME = 60 * 60_000

interface Watched {
  sandbox: Sandbox
  kills: number
  timer: NodeJS.Timeout
}

/** Tells the owner when the kernel has killed a process of one package for lack of memory. */
export class KillWatch {
  readonly #parts: Parts
  readonly #id: string
  #watched: Watched | null = null
  #quietUntil = 0

  constructor(parts: Parts, id: string) {
    this.#parts = parts
    this.#id = id
  }

  /** The kills that an `inherited` sandbox has had so far were for an earlier daemon to report. */
  async start(sandbox: Sandbox, { inherited }: { inherited: boolean }): Promise<void> {
    const timer = setInterval(() => void this.#check(watched), CHECK_INTERVAL).unref()
    const watched = { sandbox, kills: 0, timer }
    this.#watched = watched
    if (inherited) watched.kills = await this.#count(sandbox)
  }

  /** Looks once more: the agent's own death is what ends a sandbox. */
  async stop(): Promise<void> {
    const watched = this.#watched
    if (!watched) return
    this.#watched = null
    clearInterval(watched.timer)
    await this.#check(watched)
  }

  /** The owner has tried a remedy, and should hear if it was not enough. */
  endQuietTime(): void {
    this.#quietUntil = 0
  }

  async #check(watched: Watched): Promise<void> {
    const kills = await this.#count(watched.sandbox)
    if (kills <= watched.kills) return
    watched.kills = kills
    this.#parts.log.warn({ id: this.#id, kills }, 'a service ran out of memory')
    if (performance.now() < this.#quietUntil) return
    this.#quietUntil = performance.now() + QUIET_TIME
    this.#notify()
  }

  #count(sandbox: Sandbox): Promise<number> {
    return sandbox.memoryKills().catch((err: unknown) => {
      this.#parts.log.debug({ id: this.#id, err }, 'could not count the kills of a service')
      return 0
    })
  }

  #notify(): void {
    const { store, notifications } = this.#parts
    const entry = findEntry(store.state, this.#id)
    if (!entry) return
    const { memory } = entry.limits
    notifications.notify({
      packageId: this.#id,
      level: 'error',
      title: t('limits.killed-title', { title: manifestOf(entry).title }),
      message:
        memory === null
          ? t('limits.killed-without-limit')
          : t('limits.killed', { limit: Math.round(memory / MIB) }),
    })
  }
}
