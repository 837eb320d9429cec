import { Component, computed, inject } from '@angular/core'
import { TuiIcon } from '@taiga-ui/core'
import { Emblem } from '../../ui/emblem.ts'
import { Empty } from '../../ui/empty.ts'
import { Backups, isUnfinished } from '../backups.ts'
import { factsOf, headingOf } from './describe.ts'
import { JobResults } from './job-results.ts'
import { KIND_ICONS } from './kind-icons.ts'
import { t } from './messages.ts'
import { StatusPill } from './status-pill.ts'

@Component({
  selector: 'croft-history-tab',
  imports: [Emblem, Empty, JobResults, StatusPill, TuiIcon],
  template: `
    @if (jobs().length > 0) {
      <div class="card">
        <ul class="rows">
          @for (job of jobs(); track job.id) {
            <li>
              <details #details (toggle)="(null)">
                <summary class="row">
                  <croft-emblem [icon]="icons[job.kind]" />
                  <div class="grow">
                    <h2>{{ headingOf(job) }}</h2>
                    <p class="muted">{{ factsOf(job) }}</p>
                  </div>
                  <croft-status-pill [status]="job.status" />
                  <tui-icon [icon]="details.open ? '@tui.chevron-up' : '@tui.chevron-down'" />
                </summary>
                @if (details.open) {
                  <croft-job-results [job]="job" />
                }
              </details>
            </li>
          }
        </ul>
      </div>
    } @else {
      <croft-empty
        class="card"
        icon="@tui.history"
        [heading]="t('job.none')"
        [description]="t('job.none-text')"
      />
    }
  `,
  styles: `
    summary {
      flex-wrap: nowrap;
      inline-size: auto;
      color: inherit;
    }
    h2 {
      font: var(--tui-typography-ui-m);
      font-weight: 700;
    }
    tui-icon {
      flex: none;
      font-size: 1rem;
      color: var(--tui-text-secondary);
    }
    croft-status-pill {
      flex: none;
    }
    croft-job-results {
      margin-block: 1rem 0.25rem;
      margin-inline: 3.25rem 1.75rem;
    }
    @media (width < 30rem) {
      croft-emblem {
        display: none;
      }
      croft-job-results {
        margin-inline: 0;
      }
    }
  `,
})
export default class HistoryTab {
  readonly #backups = inject(Backups)

  protected readonly t = t
  protected readonly icons = KIND_ICONS
  protected readonly headingOf = headingOf
  protected readonly factsOf = factsOf
  protected readonly jobs = computed(() => this.#backups.jobs().filter((it) => !isUnfinished(it)))
}
