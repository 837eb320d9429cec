import { Component, computed, inject } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { LOCALES } from '#src/core/i18n/locale'
import { Language, LANGUAGE_NAMES } from '../i18n/language.ts'
import { Choice } from '../ui/choice.ts'
import { Problem } from '../ui/problem.ts'
import { TextField } from '../ui/text-field.ts'
import { t } from './messages.ts'
import { Setup } from './setup.ts'

@Component({
  selector: 'croft-welcome-step',
  imports: [Choice, Problem, TextField, TuiButton],
  template: `
    <form class="stack" (submit)="$event.preventDefault(); setup.begin()">
      <div class="row" role="group" [attr.aria-label]="t('setup.language')">
        @for (locale of locales; track locale) {
          @let chosen = locale === language.locale();
          <button
            tuiButton
            type="button"
            size="s"
            [lang]="locale.slice(0, 2)"
            [appearance]="chosen ? 'primary-grayscale' : 'secondary-grayscale'"
            [attr.aria-pressed]="chosen"
            (click)="language.provisional.set(locale)"
          >
            {{ names[locale] }}
          </button>
        }
      </div>
      <croft-text-field
        [label]="t('setup.code')"
        [hint]="t('setup.code-hint')"
        [maxLength]="64"
        [(value)]="setup.code"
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
    .row {
      gap: 0.375rem;
    }
  `,
})
export class WelcomeStep {
  protected readonly t = t
  protected readonly locales = LOCALES
  protected readonly names = LANGUAGE_NAMES
  protected readonly language = inject(Language)
  protected readonly setup = inject(Setup)
  protected readonly ways = computed(() => [
    { value: false, label: t('setup.fresh') },
    { value: true, label: t('setup.restore') },
  ])
}
