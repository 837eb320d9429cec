import { Component, computed, inject } from '@angular/core'
import { own } from '#src/core/own'
import { TimeChart, type Chart } from '../../charts/time-chart.ts'
import { formatBytes } from '../../i18n/format.ts'
import { Measuring } from '../../metrics/measuring.ts'
import { t as common } from '../../metrics/messages.ts'
import { MetricsFeed } from '../../metrics/metrics-feed.ts'
import { formatShare, topFor } from '../../metrics/scales.ts'
import { Card } from '../../ui/card.ts'
import { CurrentService } from '../current-service.ts'
import { LimitsForm } from './limits-form.ts'
import { t } from './messages.ts'

const LEAST_SHARE = 0.04
const LEAST_MEMORY = 64 * 1024 * 1024

@Component({
  selector: 'croft-service-resources',
  imports: [Card, LimitsForm, Measuring, TimeChart],
  providers: [MetricsFeed],
  host: { class: 'stack' },
  template: `
    <croft-measuring />
    @if (feed.latest(); as latest) {
      <div class="grid">
        @for (chart of charts(); track $index) {
          <croft-card [heading]="chart.series[0]?.name ?? ''">
            <span aside class="muted">
              {{
                chart.limit
                  ? t('resources.limit', { limit: chart.format(chart.limit) })
                  : t('resources.no-limit')
              }}
            </span>
            <croft-time-chart [chart]="chart" />
          </croft-card>
        }
      </div>
      @if (service().condition === 'stopped') {
        <p class="muted">{{ t('resources.stopped') }}</p>
      }
      <croft-limits-form [cores]="latest.cpu.cores" />
    }
  `,
  styles: `
    .grid {
      --column: 22rem;
    }
  `,
})
export default class ResourcesTab {
  protected readonly t = t
  protected readonly feed = inject(MetricsFeed)
  protected readonly service = inject(CurrentService).package
  protected readonly charts = computed(() => [this.#processor(), this.#memory()])

  #processor(): Chart {
    const { id, limits } = this.service()
    const cores = this.feed.latest()?.cpu.cores ?? 1
    const limit = limits.cpus === null ? null : limits.cpus / cores
    const points = this.feed
      .points(({ packages }) => own(packages, id)?.cpu)
      .map(({ time, value }) => ({ time, value: value / cores }))
    return {
      ...this.feed.period(),
      series: [{ name: common('metrics.processor'), points }],
      top: Math.min(topFor(points, limit ?? LEAST_SHARE, 10), 1),
      format: formatShare,
      limit,
    }
  }

  #memory(): Chart {
    const { id, limits } = this.service()
    const points = this.feed.points(({ packages }) => own(packages, id)?.memory)
    return {
      ...this.feed.period(),
      series: [{ name: common('metrics.memory'), points }],
      top: topFor(points, limits.memory ?? LEAST_MEMORY, 2),
      format: formatBytes,
      limit: limits.memory,
    }
  }
}
