import { booleanAttribute, Component, input, output, signal } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { TuiButtonLoading } from '@taiga-ui/kit'
import { Operation } from '../../ui/operation.ts'
import { PasswordField } from '../../ui/password-field.ts'
import { Problem } from '../../ui/problem.ts'
import { t as ui } from '../../ui/messages.ts'
import { t } from './messages.ts'

/** Asks for the password that a change needs. What comes before it in the form goes inside. */
@Component({
  selector: 'croft-password-form',
  imports: [PasswordField, Problem, TuiButton, TuiButtonLoading],
  template: `
    <form class="stack" (submit)="$event.preventDefault(); submit()">
      <ng-content />
      <croft-password-field [label]="t('security.your-password')" [(value)]="password" />
      <croft-problem [error]="operation.error()" />
      <div class="row">
        <button
          tuiButton
          type="submit"
          size="m"
          [appearance]="destructive() ? 'primary-destructive' : 'primary'"
          [loading]="operation.busy()"
        >
          {{ verb() }}
        </button>
        <button
          tuiButton
          type="button"
          size="m"
          appearance="flat-grayscale"
          [disabled]="operation.busy()"
          (click)="cancelled.emit()"
        >
          {{ ui('ui.cancel') }}
        </button>
      </div>
    </form>
  `,
})
export class PasswordForm {
  readonly verb = input.required<string>()
  readonly work = input.required<(password: string) => Promise<void>>()
  readonly destructive = input(false, { transform: booleanAttribute })
  readonly cancelled = output()

  protected readonly t = t
  protected readonly ui = ui
  protected readonly password = signal('')
  protected readonly operation = new Operation()

  protected async submit(): Promise<void> {
    await this.operation.run(async () => {
      // An empty one would count as a guess.
      if (this.password() === '') throw new Error(t('security.password-missing'))
      await this.work()(this.password())
    })
  }
}
