import { Component, inject, input, signal } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { TuiButtonLoading } from '@taiga-ui/kit'
import { Api } from '../../api/api.ts'
import { Feedback } from '../../ui/feedback.ts'
import { t } from '../../ui/messages.ts'

/** It stays busy until the job has put its services back, and ended. */
@Component({
  selector: 'croft-cancel-button',
  imports: [TuiButton, TuiButtonLoading],
  host: { class: 'row' },
  template: `
    <button
      tuiButton
      type="button"
      size="s"
      appearance="secondary-destructive"
      [loading]="cancelling()"
      (click)="cancel()"
    >
      {{ t('ui.cancel') }}
    </button>
  `,
})
export class CancelButton {
  readonly #api = inject(Api)
  readonly #feedback = inject(Feedback)

  readonly jobId = input.required<string>()

  protected readonly t = t
  protected readonly cancelling = signal(false)

  protected async cancel(): Promise<void> {
    if (this.cancelling()) return
    this.cancelling.set(true)
    const ask = (): Promise<null> => this.#api.call('backup.job.cancel', { id: this.jobId() })
    this.cancelling.set(await this.#feedback.attempt(ask))
  }
}
