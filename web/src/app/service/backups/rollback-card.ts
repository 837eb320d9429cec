import { Component, computed, inject } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { Api } from '../../api/api.ts'
import { formatDateTime } from '../../i18n/format.ts'
import { Card } from '../../ui/card.ts'
import { Dialogs } from '../../ui/dialogs.ts'
import { Feedback } from '../../ui/feedback.ts'
import { CurrentService } from '../current-service.ts'
import { t } from './messages.ts'
import { RollbackDialog, type Rollback } from './rollback-dialog.ts'

/** The way back from the last update or restore, for as long as there is one. */
@Component({
  selector: 'croft-rollback-card',
  imports: [Card, TuiButton],
  template: `
    @if (rollback(); as it) {
      <croft-card [heading]="t('rollback.heading')">
        <p class="muted">
          {{ t(it.after === 'restore' ? 'rollback.after-restore' : 'rollback.after-update', it) }}
        </p>
        <div class="row">
          <button tuiButton type="button" size="s" appearance="secondary" (click)="rollBack(it)">
            {{ t('rollback.roll-back') }}
          </button>
          <button
            tuiButton
            type="button"
            size="s"
            appearance="secondary-grayscale"
            (click)="discard(it)"
          >
            {{ t('rollback.discard') }}
          </button>
        </div>
      </croft-card>
    }
  `,
  styles: `
    :host {
      display: contents;
    }
    .row {
      gap: 0.5rem;
    }
    button {
      flex-grow: 1;
    }
  `,
})
export class RollbackCard {
  readonly #api = inject(Api)
  readonly #dialogs = inject(Dialogs)
  readonly #feedback = inject(Feedback)
  readonly #service = inject(CurrentService).package

  protected readonly t = t
  protected readonly rollback = computed(() => {
    const { id, manifest, stateInfo, rollback } = this.#service()
    if (rollback === null || stateInfo.state !== 'installed') return null
    const times = { time: formatDateTime(rollback.takenAt), until: formatDateTime(rollback.until) }
    return { id, title: manifest.title, ...rollback, ...times }
  })

  protected rollBack(rollback: Rollback): void {
    this.#dialogs.open(RollbackDialog, t('rollback.question', rollback), rollback)
  }

  protected async discard(rollback: Rollback): Promise<void> {
    const question = {
      title: t('rollback.discard-question'),
      text: t('rollback.discard-effect', rollback),
      yes: t('rollback.discard'),
      destructive: true,
    }
    if (!(await this.#feedback.confirm(question))) return
    const { id } = rollback
    await this.#feedback.attempt(() => this.#api.call('package.discard-rollback', { id }))
  }
}
