import { Component, computed, inject, input, linkedSignal, signal } from '@angular/core'
import { languageOf, LOCALES, type Locale } from '#src/core/i18n/locale'
import { LiveState } from '../../api/live-state.ts'
import { LANGUAGE_NAMES } from '../../i18n/language.ts'
import { Choice, type Option } from '../../ui/choice.ts'
import { Problem } from '../../ui/problem.ts'
import { t } from './messages.ts'

/** The language of a server or a tunnel, which is saved as soon as it is chosen. */
@Component({
  selector: 'croft-language-choice',
  imports: [Choice, Problem],
  host: { class: 'stack' },
  template: `
    <croft-choice
      group="language"
      [label]="t('general.language')"
      [options]="options()"
      [value]="language()"
      (valueChange)="choose($event)"
    />
    <croft-problem [error]="error()" />
  `,
  styles: `
    croft-choice {
      --column: max(11rem, 30%);
    }
  `,
})
export class LanguageChoice {
  readonly #stored = inject(LiveState).language

  readonly save = input.required<(language: Locale | null) => Promise<unknown>>()

  protected readonly t = t
  protected readonly language = linkedSignal(this.#stored)
  protected readonly error = signal<unknown>(null)
  protected readonly options = computed((): Option<Locale | null>[] => [
    { value: null, label: t('general.automatic') },
    ...LOCALES.map((value) => ({ value, label: LANGUAGE_NAMES[value], lang: languageOf(value) })),
  ])

  /** Not an `Operation`, which would drop the second of two quick choices. */
  protected async choose(language: Locale | null): Promise<void> {
    this.language.set(language)
    this.error.set(null)
    try {
      await this.save()(language)
    } catch (error) {
      this.error.set(error)
      this.language.set(this.#stored())
    }
  }
}
