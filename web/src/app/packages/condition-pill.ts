import { Component, computed, input } from '@angular/core'
import { Pill, type Tone } from '../ui/pill.ts'
import { t } from './messages.ts'
import type { Package } from './package.ts'

const TONES: Record<Package['condition'], Tone> = {
  installing: 'info',
  updating: 'info',
  restoring: 'info',
  'backing-up': 'info',
  removing: 'info',
  starting: 'info',
  restarting: 'info',
  stopping: 'info',
  running: 'positive',
  stopped: 'neutral',
  blocked: 'warning',
  unhealthy: 'negative',
  error: 'negative',
}

@Component({
  selector: 'croft-condition-pill',
  imports: [Pill],
  host: { class: 'row' },
  template: `<croft-pill [tone]="tone()" [passing]="tone() === 'info'">{{ label() }}</croft-pill>`,
})
export class ConditionPill {
  readonly condition = input.required<Package['condition']>()

  protected readonly tone = computed(() => TONES[this.condition()])
  protected readonly label = computed(() => t(`condition.${this.condition()}`))
}
