import { Component, inject } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { TuiButtonLoading } from '@taiga-ui/kit'
import { Problem } from '../ui/problem.ts'
import { TextField } from '../ui/text-field.ts'
import { FirstPassword } from './first-password.ts'
import { t } from './messages.ts'
import { Setup } from './setup.ts'

@Component({
  selector: 'croft-account-step',
  imports: [FirstPassword, Problem, TextField, TuiButton, TuiButtonLoading],
  template: `
    <form class="stack" (submit)="$event.preventDefault(); setup.execute()">
      @if (!setup.restores()) {
        <croft-text-field [label]="t('setup.name')" [maxLength]="64" [(value)]="setup.name" />
      }
      <croft-first-password [of]="setup.credentials" />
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
    .forward {
      flex-grow: 1;
    }
  `,
})
export class AccountStep {
  protected readonly t = t
  protected readonly setup = inject(Setup)

  protected back(): void {
    this.setup.operation.error.set(null)
    this.setup.step.set('welcome')
  }
}
