import {
  computed,
  effect,
  inject,
  Injectable,
  provideAppInitializer,
  signal,
  type EnvironmentProviders,
  type Provider,
} from '@angular/core'
import { TUI_ENGLISH_LANGUAGE } from '@taiga-ui/i18n/languages/english'
import { TUI_LANGUAGE } from '@taiga-ui/i18n/tokens'
import type { TuiLanguage } from '@taiga-ui/i18n/types'
import { followLocale, LOCALES, matchLocale, type Locale } from '#src/core/i18n/locale'
import { LiveState } from '../api/live-state.ts'
import { Stored } from '../session/stored.ts'

/** Each language by its own name. */
export const LANGUAGE_NAMES: Record<Locale, string> = {
  en_US: 'English',
  de_DE: 'Deutsch',
  es_ES: 'Español',
  fr_FR: 'Français',
  pl_PL: 'Polski',
}

const TAIGA_WORDS: Record<Locale, () => Promise<TuiLanguage>> = {
  en_US: () => Promise.resolve(TUI_ENGLISH_LANGUAGE),
  de_DE: async () => (await import('@taiga-ui/i18n/languages/german')).TUI_GERMAN_LANGUAGE,
  es_ES: async () => (await import('@taiga-ui/i18n/languages/spanish')).TUI_SPANISH_LANGUAGE,
  fr_FR: async () => (await import('@taiga-ui/i18n/languages/french')).TUI_FRENCH_LANGUAGE,
  pl_PL: async () => (await import('@taiga-ui/i18n/languages/polish')).TUI_POLISH_LANGUAGE,
}

/** The language of the page: the server's if the owner has chosen one, else the browser's. */
@Injectable({ providedIn: 'root' })
export class Language {
  readonly #state = inject(LiveState)
  readonly #remembered = new Stored('language')

  /** The language until the server's is known: the one that it had last time, or the wizard's. */
  readonly provisional = signal(matchLocale(this.#remembered.get() ?? '', LOCALES) ?? null)
  readonly #chosen = computed(() =>
    this.#state.latest() ? this.#state.language() : this.provisional(),
  )
  readonly locale = computed(() => this.#chosen() ?? browserLocale())
  readonly taigaWords = signal(TUI_ENGLISH_LANGUAGE)

  constructor() {
    // Every `t()` now reads the signal, so a template that calls one follows the language.
    followLocale(this.locale)
    effect(() => this.#remembered.set(this.#chosen()))
    effect(() => {
      const locale = this.locale()
      document.documentElement.lang = locale.replace('_', '-')
      void TAIGA_WORDS[locale]().then((words) => {
        if (locale === this.locale()) this.taigaWords.set(words)
      })
    })
  }
}

export function provideLanguage(): (Provider | EnvironmentProviders)[] {
  return [
    provideAppInitializer(() => void inject(Language)),
    { provide: TUI_LANGUAGE, useFactory: () => inject(Language).taigaWords },
  ]
}

function browserLocale(): Locale {
  const matches = navigator.languages.map((language) => matchLocale(language, LOCALES))
  return matches.find((locale) => locale !== undefined) ?? 'en_US'
}
