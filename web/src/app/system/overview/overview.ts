import { Component, computed, inject } from '@angular/core'
import { TimeChart, type Chart } from '../../charts/time-chart.ts'
import { formatBytes } from '../../i18n/format.ts'
import { Measuring } from '../../metrics/measuring.ts'
import { t as common } from '../../metrics/messages.ts'
import { MetricsFeed } from '../../metrics/metrics-feed.ts'
import { formatShare, topFor } from '../../metrics/scales.ts'
import { Card } from '../../ui/card.ts'
import { MachineFacts } from './machine-facts.ts'
import { t } from './messages.ts'
import { UseByService } from './use-by-service.ts'

const LEAST_TRAFFIC = 16 * 1024

@Component({
  selector: 'croft-system-overview',
  imports: [Card, MachineFacts, Measuring, TimeChart, UseByService],
  providers: [MetricsFeed],
  host: { class: 'stack' },
  template: `
    <croft-measuring />
    @if (feed.latest(); as latest) {
      <div class="grid">
        <croft-card [heading]="common('metrics.processor')">
          <span aside class="muted">{{ t('overview.cores', { count: latest.cpu.cores }) }}</span>
          <croft-time-chart [chart]="processor()" />
        </croft-card>
        <croft-card [heading]="common('metrics.memory')">
          <span aside class="muted">
            {{ t('overview.installed', { total: formatBytes(latest.memory.total) }) }}
          </span>
          <croft-time-chart [chart]="memory()" />
        </croft-card>
        <croft-card [heading]="t('overview.network')">
          <croft-time-chart [chart]="network()" />
        </croft-card>
        <croft-card [heading]="t('overview.machine')">
          <croft-machine-facts [sample]="latest" />
        </croft-card>
      </div>
      <croft-card [heading]="t('overview.by-service')">
        <croft-use-by-service [sample]="latest" />
      </croft-card>
    }
  `,
  styles: `
    .grid {
      --column: 24rem;
    }
  `,
})
export default class Overview {
  protected readonly t = t
  protected readonly common = common
  protected readonly formatBytes = formatBytes
  protected readonly feed = inject(MetricsFeed)

  protected readonly processor = computed((): Chart => {
    const points = this.feed.points(({ cpu }) => cpu.used / cpu.cores)
    const series = [{ name: common('metrics.processor'), points }]
    return { ...this.feed.period(), series, top: 1, format: formatShare }
  })

  protected readonly memory = computed((): Chart => {
    const points = this.feed.points(({ memory }) => memory.used)
    const series = [{ name: common('metrics.memory'), points }]
    const top = this.feed.latest()?.memory.total ?? 1
    return { ...this.feed.period(), series, top, format: formatBytes }
  })

  protected readonly network = computed((): Chart => {
    const received = this.feed.points(({ network }) => network.received)
    const sent = this.feed.points(({ network }) => network.sent)
    return {
      ...this.feed.period(),
      series: [
        { name: t('overview.received'), points: received },
        { name: t('overview.sent'), points: sent },
      ],
      top: topFor([...received, ...sent], LEAST_TRAFFIC, 2),
      format: (bytes) => `${formatBytes(bytes)}/s`,
    }
  })
}
