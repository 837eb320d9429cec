import { Component, computed, inject, input } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { Card } from '../../ui/card.ts'
import { Backups } from '../backups.ts'
import { CancelButton } from './cancel-button.ts'
import { factsOf, headingOf } from './describe.ts'
import { JobResults } from './job-results.ts'
import { t } from './messages.ts'
import { StatusPill } from './status-pill.ts'

/** The jobs under way, and then their results. Without any, it takes no room. */
@Component({
  selector: 'croft-activity',
  imports: [CancelButton, Card, JobResults, StatusPill, TuiButton],
  template: `
    @for (job of jobs(); track job.id) {
      <!-- No landmark, since two jobs can have one heading. -->
      <croft-card role="group" [heading]="headingOf(job)" [description]="factsOf(job)">
        <div aside class="row">
          <croft-status-pill role="status" [status]="job.status" />
          @if (job.endedAt === null) {
            <croft-cancel-button [jobId]="job.id" />
          } @else {
            <button
              tuiIconButton
              type="button"
              size="s"
              appearance="flat-grayscale"
              iconStart="@tui.x"
              [title]="t('job.dismiss')"
              (click)="backups.dismiss(job.id)"
            >
              {{ t('job.dismiss') }}
            </button>
          }
        </div>
        <croft-job-results [job]="job" />
      </croft-card>
    }
  `,
  styles: `
    :host {
      display: contents;
    }
  `,
})
export class Activity {
  /** Only the jobs that concern this service. */
  readonly packageId = input<string>()

  protected readonly t = t
  protected readonly headingOf = headingOf
  protected readonly factsOf = factsOf
  protected readonly backups = inject(Backups)
  protected readonly jobs = computed(() => {
    const id = this.packageId()
    return this.backups.activity().filter((job) => !id || Object.hasOwn(job.services, id))
  })
}
