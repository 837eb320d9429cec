import { Component, inject } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { LOCALES } from '#src/core/i18n/locale'
import { Language, LANGUAGE_NAMES } from '../i18n/language.ts'
import { t } from './messages.ts'

/** Chooses the language at the first run, when nothing is stored yet. */
@Component({
  selector: 'croft-language-buttons',
  imports: [TuiButton],
  host: { class: 'row', role: 'group', '[attr.aria-label]': 't("setup.language")' },
  template: `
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
  `,
  styles: `
    :host.row {
      gap: 0.375rem;
    }
  `,
})
export class LanguageButtons {
  protected readonly t = t
  protected readonly locales = LOCALES
  protected readonly names = LANGUAGE_NAMES
  protected readonly language = inject(Language)
}
