import { Component, inject, input, output, signal } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { TuiButtonLoading } from '@taiga-ui/kit'
import { Api } from '../../api/api.ts'
import { Card } from '../../ui/card.ts'
import { Feedback } from '../../ui/feedback.ts'
import { Operation } from '../../ui/operation.ts'
import { PasswordField } from '../../ui/password-field.ts'
import { Problem } from '../../ui/problem.ts'
import { t } from './messages.ts'

const MIN_LENGTH = 8

@Component({
  selector: 'croft-password-card',
  imports: [Card, PasswordField, Problem, TuiButton, TuiButtonLoading],
  template: `
    <croft-card [heading]="t('security.password')" [description]="description()">
      <form class="stack" (submit)="$event.preventDefault(); change()">
        <croft-password-field [label]="t('security.current')" [(value)]="current" />
        <div class="grid">
          <croft-password-field
            autocomplete="new-password"
            [label]="t('security.new')"
            [(value)]="next"
          />
          <croft-password-field
            autocomplete="new-password"
            [label]="t('security.again')"
            [(value)]="again"
          />
        </div>
        <croft-problem [error]="operation.error()" />
        <div class="row">
          <button
            tuiButton
            type="submit"
            size="m"
            appearance="secondary"
            [loading]="operation.busy()"
          >
            {{ t('security.change') }}
          </button>
        </div>
      </form>
    </croft-card>
  `,
  styles: `
    .grid {
      --column: max(16rem, 40%);
    }
  `,
})
export class PasswordCard {
  readonly #api = inject(Api)
  readonly #feedback = inject(Feedback)

  readonly description = input.required<string>()
  readonly othersSignedOut = output()

  protected readonly t = t
  protected readonly current = signal('')
  protected readonly next = signal('')
  protected readonly again = signal('')
  protected readonly operation = new Operation()

  protected async change(): Promise<void> {
    await this.operation.run(async () => {
      const [oldPassword, newPassword] = [this.current(), this.next()]
      if (oldPassword === '') throw new Error(t('security.password-missing'))
      if (newPassword.length < MIN_LENGTH) {
        throw new Error(t('security.too-short', { length: MIN_LENGTH }))
      }
      if (newPassword !== this.again()) throw new Error(t('security.mismatch'))
      await this.#api.call('auth.change-password', { oldPassword, newPassword })
      for (const field of [this.current, this.next, this.again]) field.set('')
      this.#feedback.success(t('security.changed'))
      this.othersSignedOut.emit()
    })
  }
}
