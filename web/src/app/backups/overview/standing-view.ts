import { Component, computed, inject, input } from '@angular/core'
import { now } from '../../i18n/clock.ts'
import { formatAgo, formatDateTime } from '../../i18n/format.ts'
import type { Package } from '../../packages/package.ts'
import { Pill, type Tone } from '../../ui/pill.ts'
import { Backups } from '../backups.ts'
import { t as tJob } from '../jobs/messages.ts'
import { t as tBackups } from '../messages.ts'
import { t } from './messages.ts'
import { standingOf, type Kind, type Standing } from './standing.ts'

const TONES: Record<Standing['verdict'], Tone> = {
  good: 'positive',
  old: 'warning',
  never: 'warning',
  failed: 'negative',
}

/** When a service was last backed up, or proven restorable, and what has failed since. */
@Component({
  selector: 'croft-standing',
  imports: [Pill],
  host: { class: 'stack' },
  template: `
    @let it = standing();
    <div class="row">
      <span class="muted">{{ heading() }}</span>
      <croft-pill [tone]="tones[it.verdict]" [title]="time()">{{ label() }}</croft-pill>
    </div>
    @for (failure of it.failures; track failure.targetId) {
      <p class="muted lines trouble">{{ failure.targetId }}: {{ failure.cause }}</p>
    }
    @if (note()) {
      <p class="muted">{{ note() }}</p>
    }
  `,
  styles: `
    :host {
      gap: 0.25rem;
    }
    .row {
      justify-content: var(--justify, space-between);
      row-gap: 0.25rem;
    }
    .trouble {
      color: var(--tui-text-negative);
    }
  `,
})
export class StandingView {
  readonly #backups = inject(Backups)

  readonly kind = input.required<Kind>()
  readonly service = input.required<Package>()

  readonly #succeededAt = computed(() => {
    const { lastBackup, lastProof } = this.service()
    return this.kind() === 'backup' ? lastBackup : (lastProof?.at ?? null)
  })
  readonly #ago = computed(() => {
    const at = this.#succeededAt()
    return at === null ? tBackups('backups.never') : formatAgo(at, now())
  })

  protected readonly tones = TONES
  protected readonly standing = computed(() =>
    standingOf(
      this.kind(),
      { id: this.service().id, succeededAt: this.#succeededAt() },
      {
        jobs: this.#backups.jobs(),
        targetIds: this.#backups.targets().map(({ name }) => name),
        now: now(),
      },
    ),
  )
  protected readonly heading = computed(() =>
    this.kind() === 'backup' ? tBackups('backups.last-backup') : t('standing.proven'),
  )
  protected readonly time = computed(() => {
    const at = this.#succeededAt()
    return at === null ? '' : formatDateTime(at)
  })
  protected readonly label = computed(() => {
    const { verdict } = this.standing()
    if (verdict === 'failed') return tJob('job.failed')
    return verdict === 'old' ? t('standing.old', { ago: this.#ago() }) : this.#ago()
  })
  protected readonly note = computed(() => {
    if (this.standing().verdict === 'failed') {
      return this.#succeededAt()
        ? t('standing.success', { ago: this.#ago() })
        : t('standing.no-success')
    }
    const wasNotStarted =
      this.kind() === 'verify' && this.service().lastProof?.reached === 'restored'
    return wasNotStarted ? tJob('job.reached-restored') : ''
  })
}
