import { Component, computed, inject, input } from '@angular/core'
import type { Job } from '#src/server/backup/job'
import { PackageIcon } from '../../packages/package-icon.ts'
import { Problem } from '../../ui/problem.ts'
import { Backups } from '../backups.ts'
import { outcomeOf } from './describe.ts'
import { t } from './messages.ts'
import { StatusPill } from './status-pill.ts'
import { WorkProgress } from './work-progress.ts'

/** How a job is going for each service, or how it ended. */
@Component({
  selector: 'croft-job-results',
  imports: [PackageIcon, Problem, StatusPill, WorkProgress],
  host: { class: 'stack' },
  template: `
    @let it = job();
    @if (it.phase) {
      <croft-work-progress [work]="it" />
    } @else if (it.status === 'waiting') {
      <p class="muted">{{ t('job.queued') }}</p>
    } @else if (it.status === 'succeeded' && results().length === 0) {
      <p class="muted">{{ t('job.no-services') }}</p>
    }
    <croft-problem [error]="it.status === 'failed' ? it.error : null" />
    @if (results().length > 0) {
      <ul class="rows">
        @for (result of results(); track result.id) {
          <li>
            <croft-package-icon [icon]="backups.iconOf(result.id)" />
            <strong>{{ backups.titleOf(result.id) }}</strong>
            <croft-status-pill [status]="result.status" />
            @if (result.phase) {
              <croft-work-progress class="detail" [work]="result" />
            } @else if (result.status === 'succeeded') {
              <p class="detail muted">{{ outcomeOf(it.kind, result) }}</p>
            } @else if (result.status === 'failed' && result.error !== it.error) {
              <p class="detail muted lines trouble">{{ result.error }}</p>
            }
          </li>
        }
      </ul>
    }
  `,
  styles: `
    li {
      --size: 1.75rem;
      display: grid;
      grid-template-columns: auto minmax(0, 1fr) auto;
      align-items: center;
      gap: 0.125rem 0.75rem;
    }
    .detail {
      grid-column: 2 / -1;
    }
    .trouble {
      color: var(--tui-text-negative);
    }
  `,
})
export class JobResults {
  readonly job = input.required<Job>()

  protected readonly t = t
  protected readonly outcomeOf = outcomeOf
  protected readonly backups = inject(Backups)
  protected readonly results = computed(() =>
    Object.entries(this.job().services).map(([id, result]) => ({ ...result, id })),
  )
}
