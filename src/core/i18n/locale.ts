export const LOCALES = ['en_US', 'de_DE', 'es_ES', 'fr_FR', 'pl_PL'] as const

export type Locale = (typeof LOCALES)[number]

export type Language = Locale extends `${infer Code}_${string}` ? Code : never

export function languageOf(locale: string): string {
  return locale.replace(/[_-].*$/s, '').toLowerCase()
}

/** Picks from `available` for a value like `de_AT.UTF-8@euro`: exact, else the same language. */
export function matchLocale<T extends string>(
  wanted: string,
  available: readonly T[],
): T | undefined {
  const name = wanted.replace(/[.@].*$/s, '')
  return (
    available.find((locale) => locale === name) ??
    available.find((locale) => languageOf(locale) === languageOf(name))
  )
}

let chosen: () => Locale | null = () => null

/** Lets a setting decide the locale of this process or page. `choice` is asked for every message. */
export function followLocale(choice: () => Locale | null): void {
  chosen = choice
}

/** The locale that was chosen, else that of `LANG`. */
export function currentLocale(): Locale {
  // Browsers have no `process`, and the error type that they share must still load there.
  const lang = typeof process === 'undefined' ? undefined : process.env['LANG']
  return chosen() ?? matchLocale(lang ?? '', LOCALES) ?? 'en_US'
}

/** Chooses the exact locale, else the same language, else the first translation. */
export function localize(text: string | Record<string, string>, locale: string): string {
  if (typeof text === 'string') return text
  const locales = Object.keys(text)
  const chosen = matchLocale(locale, locales) ?? locales[0]
  return chosen === undefined ? '' : (text[chosen] ?? '')
}
