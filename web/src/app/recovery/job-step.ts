import { Component, inject, input, output } from '@angular/core'
import { TuiButton, TuiNotification } from '@taiga-ui/core'
import type { Job } from '#src/server/backup/job'
import { State } from '../api/state.ts'
import { CancelButton } from '../backups/jobs/cancel-button.ts'
import { JobResults } from '../backups/jobs/job-results.ts'
import { t as tSetup } from '../setup/messages.ts'
import { t } from './messages.ts'

@Component({
  selector: 'croft-job-step',
  imports: [CancelButton, JobResults, TuiButton, TuiNotification],
  host: { class: 'stack' },
  template: `
    @if (!connected()) {
      <div tuiNotification appearance="warning" size="m" role="alert">
        <p>{{ t('recovery.cut-off') }}</p>
        <button tuiButton type="button" size="s" appearance="primary-grayscale" (click)="reload()">
          {{ t('recovery.reload') }}
        </button>
      </div>
    }
    <croft-job-results [job]="job()" />
    @if (job().endedAt === null) {
      <croft-cancel-button [jobId]="job().id" />
    } @else {
      <div class="row buttons">
        @if (job().status !== 'succeeded') {
          <button tuiButton type="button" appearance="secondary-grayscale" (click)="back.emit()">
            {{ tSetup('setup.back') }}
          </button>
        }
        <button tuiButton type="button" (click)="done.emit()">
          {{ tSetup('setup.continue') }}
        </button>
      </div>
    }
  `,
  styleUrl: 'step.less',
  styles: `
    p {
      margin-block-end: 0.5rem;
    }
    croft-cancel-button {
      justify-content: end;
    }
  `,
})
export class JobStep {
  readonly job = input.required<Job>()
  readonly back = output()
  readonly done = output()

  protected readonly t = t
  protected readonly tSetup = tSetup
  protected readonly connected = inject(State).connected

  protected reload(): void {
    location.reload()
  }
}
