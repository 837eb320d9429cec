/** The side of the square that a chart is drawn in. The page stretches it to fit. */
export const SIDE = 100

/** Points further apart than this are not joined: nothing was measured between them. */
const MAX_GAP = 45_000

export interface Point {
  /** Milliseconds since 1970. */
  time: number
  value: number
}

export interface Frame {
  from: number
  to: number
  top: number
}

export function place({ time, value }: Point, { from, to, top }: Frame): { x: number; y: number } {
  const x = ((time - from) / (to - from)) * SIDE
  const y = (1 - Math.min(value / top, 1)) * SIDE
  return { x: Math.round(x * 100) / 100, y: Math.round(y * 100) / 100 }
}

/** SVG path data for the line through `points`, and for the area below it. */
export function pathsOf(points: readonly Point[], frame: Frame): { line: string; area: string } {
  let [line, area] = ['', '']
  for (const stretch of stretchesOf(points)) {
    const places = stretch.map((point) => place(point, frame))
    const through = `M${places.map(({ x, y }) => `${x} ${y}`).join('L')}`
    // A line of no length still gets its round ends, so a lone point shows.
    line += `${through}h0`
    area += `${through}V${SIDE}H${places[0]?.x ?? 0}Z`
  }
  return { line, area }
}

/** A round value that is at least `peak`, and whose half is round too. */
export function roundTop(peak: number, base: 2 | 10): number {
  const power = base ** Math.floor(Math.log2(peak) / Math.log2(base))
  const factors = base === 2 ? [1, 2] : [1, 2, 4, 6, 8, 10]
  return (factors.find((factor) => factor * power >= peak) ?? base) * power
}

/** The index of the point that is closest to `time`, or -1 if there is none. */
export function nearest(points: readonly Point[], time: number): number {
  const distances = points.map((point) => Math.abs(point.time - time))
  return distances.indexOf(Math.min(...distances))
}

function stretchesOf(points: readonly Point[]): Point[][] {
  const stretches: Point[][] = []
  let last = -Infinity
  for (const point of points) {
    if (point.time - last > MAX_GAP) stretches.push([])
    stretches.at(-1)?.push(point)
    last = point.time
  }
  return stretches
}
