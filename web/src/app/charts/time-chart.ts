import { Component, computed, input, signal } from '@angular/core'
import { formatAgo, languageTag } from '../i18n/format.ts'
import { nearest, pathsOf, place, SIDE, type Frame, type Point } from './geometry.ts'
import { t } from './messages.ts'

export interface Series {
  name: string
  points: readonly Point[]
}

/** All that a chart shows. Its series were measured at the same times. */
export interface Chart extends Frame {
  series: readonly Series[]
  format: (value: number) => string
  /** Drawn as a dashed line, if it is within the frame. */
  limit?: number | null
}

/** One or two values over time. The pointer or the arrow keys read off an earlier moment. */
@Component({
  selector: 'croft-time-chart',
  templateUrl: './time-chart.html',
  styleUrl: './time-chart.less',
})
export class TimeChart {
  readonly chart = input.required<Chart>()

  protected readonly t = t
  protected readonly side = SIDE
  /** The moment that is being read off, or null for the present. */
  protected readonly moment = signal<number | null>(null)

  readonly #points = computed(() => this.chart().series[0]?.points ?? [])
  readonly #index = computed(() => nearest(this.#points(), this.moment() ?? this.chart().to))

  protected readonly isEmpty = computed(() => this.#points().length === 0)
  protected readonly start = computed(() => formatAgo(this.chart().from, this.chart().to))
  protected readonly paths = computed(() =>
    this.chart().series.map(({ points }) => pathsOf(points, this.chart())),
  )

  protected readonly readings = computed(() =>
    this.chart().series.map(({ name, points }) => {
      const point = points[this.#index()]
      // A series that has ended has no present value.
      const isShown = point && (this.moment() !== null || point.time === this.chart().to)
      if (!isShown) return { name, text: '–', at: null }
      return { name, text: this.chart().format(point.value), at: place(point, this.chart()) }
    }),
  )

  protected readonly time = computed(() => {
    const point = this.moment() === null ? undefined : this.#points()[this.#index()]
    return point ? new Date(point.time).toLocaleTimeString(languageTag()) : ''
  })

  protected readonly limitAt = computed(() => {
    const { limit, top } = this.chart()
    return limit && limit <= top ? place({ time: 0, value: limit }, this.chart()).y : null
  })

  /** What a screen reader gets in place of the picture. */
  protected readonly summary = computed(() => {
    if (this.isEmpty()) return t('chart.no-data')
    const { series, format } = this.chart()
    const sentences = series.map(({ name, points }) => {
      const values = points.map(({ value }) => value)
      return t('chart.summary', {
        name,
        now: format(values.at(-1) ?? 0),
        lowest: format(Math.min(...values)),
        highest: format(Math.max(...values)),
      })
    })
    return sentences.join(' ')
  })

  protected point({ clientX }: PointerEvent, plot: HTMLElement): void {
    const { left, width } = plot.getBoundingClientRect()
    const { from, to } = this.chart()
    this.moment.set(from + ((clientX - left) / width) * (to - from))
  }

  protected step(by: 1 | -1): void {
    const next = this.#points()[this.#index() + by]
    if (next) this.moment.set(next.time)
  }
}
