import { Component, computed, input } from '@angular/core'
import type { Job } from '#src/server/backup/job'
import { Pill, type Tone } from '../../ui/pill.ts'
import { t } from './messages.ts'

const TONES: Record<Job['status'], Tone> = {
  waiting: 'neutral',
  running: 'info',
  succeeded: 'positive',
  failed: 'negative',
  cancelled: 'warning',
}

@Component({
  selector: 'croft-status-pill',
  imports: [Pill],
  host: { class: 'row' },
  template: `<croft-pill [tone]="tone()" [passing]="tone() === 'info'">{{ label() }}</croft-pill>`,
})
export class StatusPill {
  readonly status = input.required<Job['status']>()

  protected readonly tone = computed(() => TONES[this.status()])
  protected readonly label = computed(() => t(`job.${this.status()}`))
}
