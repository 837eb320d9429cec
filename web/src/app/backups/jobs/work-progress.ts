import { Component, computed, input } from '@angular/core'
import { TuiProgressBar } from '@taiga-ui/kit'
import type { Job } from '#src/server/backup/job'
import { formatPercent } from '../../i18n/format.ts'
import { fractionOf } from '../../ui/progress.ts'
import { phaseOf } from './describe.ts'

/** The phase of a job, or of one service in it, and how far that has come. */
@Component({
  selector: 'croft-work-progress',
  imports: [TuiProgressBar],
  host: { class: 'stack' },
  template: `
    @let done = fraction();
    <p class="row muted">
      <span class="grow">{{ phase() }}</span>
      @if (done !== null) {
        <span>{{ formatPercent(done) }}</span>
      }
    </p>
    <progress tuiProgressBar size="xs" [attr.value]="done" [attr.aria-label]="phase()"></progress>
  `,
  styles: `
    :host {
      gap: 0.375rem;
    }
  `,
})
export class WorkProgress {
  readonly work = input.required<Pick<Job, 'phase' | 'progress'>>()

  protected readonly formatPercent = formatPercent
  protected readonly phase = computed(() => phaseOf(this.work()))
  protected readonly fraction = computed(() => fractionOf(this.work().progress))
}
