export interface Bounds {
  min: number
  max: number
  whole: boolean
}

/** Null for no limit, and NaN for what is not one. Either mark may set off the decimals. */
export function parseLimit(text: string, { min, max, whole }: Bounds): number | null {
  const typed = text.trim()
  if (typed === '') return null
  const value = (whole ? /^\d+$/ : /^\d*[.,]?\d+$/).test(typed)
    ? Number(typed.replace(',', '.'))
    : NaN
  return value >= min && value <= max ? value : NaN
}
