import { Component, computed, inject } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { Choice } from '../ui/choice.ts'
import { Problem } from '../ui/problem.ts'
import { TextField } from '../ui/text-field.ts'
import { LanguageButtons } from './language-buttons.ts'
import { t } from './messages.ts'
import { Setup } from './setup.ts'

@Component({
  selector: 'croft-welcome-step',
  imports: [Choice, LanguageButtons, Problem, TextField, TuiButton],
  template: `
    <form class="stack" (submit)="$event.preventDefault(); setup.begin()">
      <croft-language-buttons />
      <croft-text-field
        [label]="t('setup.code')"
        [hint]="t('setup.code-hint')"
        [maxLength]="64"
        [(value)]="setup.credentials.code"
      />
      <croft-choice
        group="way"
        [label]="t('setup.way')"
        [options]="ways()"
        [(value)]="setup.restores"
      />
      <croft-problem [error]="setup.operation.error()" />
      <button tuiButton type="submit">{{ t('setup.continue') }}</button>
    </form>
  `,
  styles: `
    croft-choice.grid {
      --column: max(13rem, 40%);
    }
  `,
})
export class WelcomeStep {
  protected readonly t = t
  protected readonly setup = inject(Setup)
  protected readonly ways = computed(() => [
    { value: false, label: t('setup.fresh') },
    { value: true, label: t('setup.restore') },
  ])
}
