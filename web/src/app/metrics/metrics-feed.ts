import { computed, inject, Injectable, signal } from '@angular/core'
import type { MetricsSample } from '#src/client/index'
import { Api } from '../api/api.ts'
import { whileConnected } from '../api/while-connected.ts'
import type { Point } from '../charts/geometry.ts'

/** As much as the server keeps. */
const SPAN = 5 * 60_000

/** The last minutes of the server's metrics, live for as long as the page that provides it. */
@Injectable()
export class MetricsFeed {
  readonly #api = inject(Api)
  readonly #samples = signal<readonly MetricsSample[]>([])

  readonly latest = computed(() => this.#samples().at(-1))

  /** By the server's clock, which the browser's need not agree with. */
  readonly period = computed(() => {
    const latest = this.latest()
    const to = latest ? timeOf(latest) : 0
    return { from: to - SPAN, to }
  })

  readonly failure = whileConnected(async (signal, working) => {
    const { guid } = await this.#api.call('server.metrics.follow', {}, { signal })
    working()
    for await (const batch of this.#api.follow<MetricsSample[]>(guid, { signal })) this.#add(batch)
  })

  /** One value of each sample that has it. */
  points(valueOf: (sample: MetricsSample) => number | null | undefined): Point[] {
    return this.#samples().flatMap((sample) => {
      const value = valueOf(sample)
      return value == null ? [] : { time: timeOf(sample), value }
    })
  }

  /** A batch replaces what it overlaps: a new stream repeats samples, and a clock can be set back. */
  #add(batch: MetricsSample[]): void {
    const [first, last] = [batch.at(0), batch.at(-1)]
    if (!first || !last) return
    const earlier = this.#samples().filter((sample) => timeOf(sample) < timeOf(first))
    this.#samples.set([...earlier, ...batch].filter((it) => timeOf(last) - timeOf(it) <= SPAN))
  }
}

function timeOf({ time }: MetricsSample): number {
  return Date.parse(time)
}
