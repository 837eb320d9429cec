import { currentLocale, localize } from '#src/core/i18n/locale'

const BYTE_UNITS = ['B', 'KiB', 'MiB', 'GiB', 'TiB']
const TIME_UNITS = [
  ['year', 365 * 86_400],
  ['month', 30 * 86_400],
  ['day', 86_400],
  ['hour', 3600],
  ['minute', 60],
] as const

/** The page's language as `Intl` names it. */
export function languageTag(): string {
  return currentLocale().replace('_', '-')
}

/** A package's text in the page's language, if it has that. */
export function localized(text: string | Record<string, string> | null): string {
  return text === null ? '' : localize(text, currentLocale())
}

export function formatNumber(value: number, options?: Intl.NumberFormatOptions): string {
  return value.toLocaleString(languageTag(), options)
}

export function formatPercent(fraction: number): string {
  return formatNumber(fraction, { style: 'percent' })
}

export function formatBytes(bytes: number): string {
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), BYTE_UNITS.length - 1)
  const value = bytes / 1024 ** power
  const number = formatNumber(value, { maximumFractionDigits: value < 10 && power > 0 ? 1 : 0 })
  return `${number}\u00a0${BYTE_UNITS[power] ?? ''}`
}

export function formatList(items: string[]): string {
  return new Intl.ListFormat(languageTag()).format(items)
}

export function formatDateTime(time: string | number): string {
  return new Date(time).toLocaleString(languageTag(), { dateStyle: 'medium', timeStyle: 'short' })
}

/** Such as "5 minutes ago". A time ahead of `now`, from a clock that differs, counts as now. */
export function formatAgo(time: string | number, now: number): string {
  const seconds = (now - new Date(time).getTime()) / 1000
  const format = new Intl.RelativeTimeFormat(languageTag(), { numeric: 'auto' })
  const unit = TIME_UNITS.find(([, length]) => seconds >= length)
  return unit ? format.format(-Math.floor(seconds / unit[1]), unit[0]) : format.format(0, 'second')
}
