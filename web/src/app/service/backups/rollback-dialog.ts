import { Component, inject } from '@angular/core'
import { TuiNotification } from '@taiga-ui/core'
import { Api } from '../../api/api.ts'
import { ImpactNote } from '../../packages/impact-note.ts'
import { DialogForm } from '../../ui/dialog-form.ts'
import { dialogData } from '../../ui/dialogs.ts'
import { Feedback } from '../../ui/feedback.ts'
import { t } from './messages.ts'

export interface Rollback {
  id: string
  title: string
  version: string
  /** When the data was as it is kept, in words. */
  time: string
}

@Component({
  selector: 'croft-rollback-dialog',
  imports: [DialogForm, ImpactNote, TuiNotification],
  template: `
    <croft-dialog-form destructive [yes]="t('rollback.roll-back')" [work]="rollBack">
      <p>{{ t('rollback.effect', data) }}</p>
      <div tuiNotification appearance="warning" size="m">{{ t('rollback.set-aside') }}</div>
      <croft-impact-note [packageId]="data.id" [version]="data.version" />
    </croft-dialog-form>
  `,
})
export class RollbackDialog {
  readonly #api = inject(Api)
  readonly #feedback = inject(Feedback)

  readonly data = dialogData<Rollback>()

  protected readonly t = t
  protected readonly rollBack = async (): Promise<void> => {
    await this.#api.call('package.rollback', { id: this.data.id })
    this.#feedback.success(t('rollback.done', this.data))
  }
}
