import { computed, effect, inject, Injectable, signal } from '@angular/core'
import { own } from '#src/core/own'
import type { Job } from '#src/server/backup/job'
import type { Target } from '#src/server/backup/state'
import { State } from '../api/state.ts'
import { Packages } from '../packages/packages.ts'

/** The state's targets, schedules and jobs, in the order in which pages show them. */
@Injectable({ providedIn: 'root' })
export class Backups {
  readonly #state = inject(State)
  readonly #packages = inject(Packages)
  readonly #targets = computed(() => this.#state.backups().targets)
  readonly #schedules = computed(() => this.#state.backups().schedules)
  readonly #watched = signal<ReadonlySet<string>>(new Set())

  readonly targets = computed(() => byName(this.#targets()))
  readonly schedules = computed(() => byName(this.#schedules()))
  /** Newest first. */
  readonly jobs = computed(() =>
    Object.values(this.#state.backups().jobs).toSorted((a, b) =>
      b.startedAt.localeCompare(a.startedAt),
    ),
  )
  /** Those under way. Each stays after its end, so that its result is seen, until it is dismissed. */
  readonly activity = computed(() =>
    this.jobs().filter((job) => isUnfinished(job) || this.#watched().has(job.id)),
  )

  constructor() {
    effect(() => {
      const ids = this.activity().map(({ id }) => id)
      if (ids.some((id) => !this.#watched().has(id))) this.#watched.set(new Set(ids))
    })
  }

  /** Shows a job that this page has started, in place of those that have ended. */
  watch(id: string): void {
    this.#watched.set(new Set([id]))
  }

  dismiss(id: string): void {
    this.#watched.update((ids) => ids.difference(new Set([id])))
  }

  /** The target that was last backed up to, with this service if one is named. */
  usualTarget(packageId?: string): string {
    const [latest] = this.targets().toSorted((a, b) =>
      (lastBackupOn(b, packageId) ?? '').localeCompare(lastBackupOn(a, packageId) ?? ''),
    )
    return latest?.name ?? ''
  }

  titleOf(id: string): string {
    return this.#packages.find(id)?.manifest.title ?? id
  }

  iconOf(id: string): string | null {
    return this.#packages.find(id)?.icon ?? null
  }
}

export function isUnfinished({ endedAt }: Job): boolean {
  return endedAt === null
}

/** Of any service, unless one is named. */
export function lastBackupOn({ lastBackups }: Target, packageId?: string): string | undefined {
  return packageId ? own(lastBackups, packageId) : Object.values(lastBackups).toSorted().at(-1)
}

function byName<Item>(items: Record<string, Item>): (Item & { name: string })[] {
  return Object.entries(items)
    .map(([name, item]) => ({ ...item, name }))
    .toSorted((a, b) => a.name.localeCompare(b.name))
}
