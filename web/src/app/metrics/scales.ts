import { roundTop, type Point } from '../charts/geometry.ts'
import { formatNumber } from '../i18n/format.ts'

/** A share of the whole processor. Most services take less than a percent, so small ones get a digit. */
export function formatShare(fraction: number): string {
  return formatNumber(fraction, { style: 'percent', maximumFractionDigits: fraction < 0.1 ? 1 : 0 })
}

/** The top of a scale that holds `points`. Without `least`, noise would look like load. */
export function topFor(points: readonly Point[], least: number, base: 2 | 10): number {
  return roundTop(Math.max(least, ...points.map(({ value }) => value)), base)
}
