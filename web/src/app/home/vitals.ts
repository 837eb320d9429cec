import { Component, computed, inject } from '@angular/core'
import { RouterLink } from '@angular/router'
import { TuiProgressBar } from '@taiga-ui/kit'
import { formatBytes, formatPercent } from '../i18n/format.ts'
import { MetricsFeed } from '../metrics/metrics-feed.ts'
import { t } from './messages.ts'

const NEARLY_FULL = 0.9

/** How full the machine is, at a glance. It leads to the charts. */
@Component({
  selector: 'croft-vitals',
  imports: [RouterLink, TuiProgressBar],
  providers: [MetricsFeed],
  template: `
    <a class="card" routerLink="/system">
      @for (gauge of gauges(); track gauge.label) {
        <div>
          <span class="muted truncate">{{ gauge.label }}</span>
          <p>
            <strong>{{ gauge.figure }}</strong>
            <span class="muted">{{ gauge.whole }}</span>
          </p>
          <progress
            tuiProgressBar
            size="xs"
            aria-hidden="true"
            [value]="gauge.fraction"
            [color]="gauge.fraction > nearlyFull ? 'var(--tui-status-warning)' : null"
          ></progress>
        </div>
      }
    </a>
  `,
  styles: `
    a {
      display: grid;
      grid-template-columns: repeat(3, minmax(0, 1fr));
      gap: clamp(1rem, 4vw, 3.5rem);
      color: inherit;
      text-decoration: none;
    }
    a:hover {
      border-color: var(--tui-background-accent-1);
    }
    .truncate {
      display: block;
    }
    p {
      display: flex;
      align-items: baseline;
      gap: 0.375rem;
      margin-block-end: 0.5rem;
      white-space: nowrap;
    }
    strong {
      font: var(--tui-typography-heading-h6);
      font-variant-numeric: tabular-nums;
    }
    @media (width < 40rem) {
      a {
        grid-template-columns: minmax(0, 1fr);
      }
    }
  `,
})
export class Vitals {
  readonly #feed = inject(MetricsFeed)

  protected readonly nearlyFull = NEARLY_FULL
  protected readonly gauges = computed(() => {
    const { cpu, memory, disk } = this.#feed.latest() ?? {}
    return [
      { label: t('home.cpu'), ...(cpu ? shareOf(cpu.used / cpu.cores) : UNKNOWN) },
      { label: t('home.memory'), ...(memory ? bytesOf(memory.used, memory.total) : UNKNOWN) },
      // Not of `total`, some of which only root may fill.
      {
        label: t('home.storage'),
        ...(disk ? bytesOf(disk.used, disk.used + disk.available) : UNKNOWN),
      },
    ]
  })
}

const UNKNOWN = { figure: '–', whole: '', fraction: 0 }

function shareOf(fraction: number): typeof UNKNOWN {
  return { figure: formatPercent(fraction), whole: '', fraction }
}

function bytesOf(used: number, total: number): typeof UNKNOWN {
  const whole = t('home.of', { total: formatBytes(total) })
  return { figure: formatBytes(used), whole, fraction: total > 0 ? used / total : 0 }
}
