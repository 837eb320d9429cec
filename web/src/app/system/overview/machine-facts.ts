import { Component, computed, input } from '@angular/core'
import { TuiProgressBar } from '@taiga-ui/kit'
import type { MetricsSample } from '#src/client/index'
import { formatBytes, formatNumber } from '../../i18n/format.ts'
import { t } from './messages.ts'

const ALMOST_FULL = 0.95

/** What changes too slowly for a chart. */
@Component({
  selector: 'croft-machine-facts',
  imports: [TuiProgressBar],
  host: { class: 'stack' },
  template: `
    <div class="stack storage">
      <p class="pair">
        <span>{{ t('overview.storage') }}</span>
        <span>{{ disk().free }}</span>
      </p>
      <progress
        tuiProgressBar
        size="s"
        [attr.aria-label]="t('overview.storage')"
        [color]="disk().isAlmostFull ? 'var(--tui-status-negative)' : 'var(--tui-status-positive)'"
        [value]="disk().taken"
      ></progress>
      @if (disk().isAlmostFull) {
        <p class="muted warning">{{ t('overview.almost-full') }}</p>
      }
    </div>
    <dl class="stack">
      @for (fact of facts(); track fact.name) {
        <div class="pair">
          <dt>{{ fact.name }}</dt>
          <dd>{{ fact.value }}</dd>
        </div>
      }
    </dl>
  `,
  styles: `
    .storage,
    dl {
      gap: 0.5rem;
    }
    .pair {
      display: flex;
      flex-wrap: wrap;
      justify-content: space-between;
      column-gap: 1rem;
      font: var(--tui-typography-body-s);
      font-variant-numeric: tabular-nums;
    }
    .pair > :first-child {
      color: var(--tui-text-secondary);
    }
    .pair > :last-child {
      font-weight: 600;
    }
    .warning {
      color: var(--tui-text-negative);
    }
  `,
})
export class MachineFacts {
  readonly sample = input.required<MetricsSample>()

  protected readonly t = t

  protected readonly disk = computed(() => {
    const { total, used, available } = this.sample().disk
    const taken = used / (used + available) || 0
    const free = t('overview.free', { free: formatBytes(available), total: formatBytes(total) })
    return { taken, free, isAlmostFull: taken >= ALMOST_FULL }
  })

  protected readonly facts = computed(() => {
    const { uptime, cpu, memory } = this.sample()
    const digits = { minimumFractionDigits: 2, maximumFractionDigits: 2 }
    const facts = [
      { name: t('overview.uptime'), value: formatUptime(uptime) },
      {
        name: t('overview.load'),
        value: cpu.load.map((it) => formatNumber(it, digits)).join(' · '),
      },
    ]
    if (cpu.temperature !== null) {
      const value = formatNumber(Math.round(cpu.temperature), { style: 'unit', unit: 'celsius' })
      facts.push({ name: t('overview.temperature'), value })
    }
    if (memory.swapTotal > 0) {
      facts.push({ name: t('overview.swap'), value: formatBytes(memory.swapUsed) })
    }
    return facts
  })
}

/** In its two largest units. */
function formatUptime(seconds: number): string {
  const units = [
    { unit: 'day', count: Math.floor(seconds / 86_400) },
    { unit: 'hour', count: Math.floor(seconds / 3600) % 24 },
    { unit: 'minute', count: Math.floor(seconds / 60) % 60 },
  ]
  const largest = units.findIndex(({ unit, count }) => count > 0 || unit === 'minute')
  return units
    .slice(largest, largest + 2)
    .map(({ unit, count }) => formatNumber(count, { style: 'unit', unit, unitDisplay: 'long' }))
    .join(' ')
}
