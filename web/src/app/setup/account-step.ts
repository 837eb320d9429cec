import { Component, inject } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { TuiButtonLoading } from '@taiga-ui/kit'
import { PasswordField } from '../ui/password-field.ts'
import { Problem } from '../ui/problem.ts'
import { TextField } from '../ui/text-field.ts'
import { t } from './messages.ts'
import { MIN_PASSWORD_LENGTH, Setup } from './setup.ts'

@Component({
  selector: 'croft-account-step',
  imports: [PasswordField, Problem, TextField, TuiButton, TuiButtonLoading],
  template: `
    <form class="stack" (submit)="$event.preventDefault(); setup.execute()">
      @if (!setup.restores()) {
        <croft-text-field [label]="t('setup.name')" [maxLength]="64" [(value)]="setup.name" />
      }
      <croft-password-field
        autocomplete="new-password"
        [label]="t('setup.password')"
        [(value)]="setup.password"
      />
      <croft-password-field
        autocomplete="new-password"
        [label]="t('setup.repeat')"
        [(value)]="setup.repeated"
      />
      <p class="muted">{{ t('setup.password-hint', { length }) }}</p>
      <croft-problem [error]="setup.operation.error()" />
      <div class="row">
        <button tuiButton type="button" appearance="secondary-grayscale" (click)="back()">
          {{ t('setup.back') }}
        </button>
        <button tuiButton type="submit" class="forward" [loading]="setup.operation.busy()">
          {{ t(setup.restores() ? 'setup.continue' : 'setup.create') }}
        </button>
      </div>
    </form>
  `,
  styles: `
    p {
      margin-block-start: -0.5rem;
    }
    .forward {
      flex-grow: 1;
    }
  `,
})
export class AccountStep {
  protected readonly t = t
  protected readonly length = MIN_PASSWORD_LENGTH
  protected readonly setup = inject(Setup)

  protected back(): void {
    this.setup.operation.error.set(null)
    this.setup.step.set('welcome')
  }
}
