import { Component, computed, inject } from '@angular/core'
import type { HealthResult } from '#src/package/abi/status'
import { Card } from '../../ui/card.ts'
import { Pill, type Tone } from '../../ui/pill.ts'
import { CurrentService } from '../current-service.ts'
import { t } from './messages.ts'

const TONES: Record<HealthResult['result'], Tone> = {
  success: 'positive',
  failure: 'negative',
  disabled: 'neutral',
  starting: 'info',
  waiting: 'info',
  loading: 'info',
}

@Component({
  selector: 'croft-health',
  imports: [Card, Pill],
  template: `
    <croft-card [heading]="t('health.heading')" [description]="note()">
      @if (checks().length > 0) {
        <ul class="rows">
          @for (check of checks(); track check.id) {
            <li class="row">
              <div class="grow">
                <h3>{{ check.name }}</h3>
                <p class="muted lines">{{ check.message }}</p>
              </div>
              <croft-pill [tone]="check.tone" [passing]="check.tone === 'info'">
                {{ check.verdict }}
              </croft-pill>
            </li>
          }
        </ul>
      }
    </croft-card>
  `,
})
export class Health {
  readonly #service = inject(CurrentService).package

  protected readonly t = t
  protected readonly checks = computed(() =>
    Object.entries(this.#service().statusInfo.health).map(([id, check]) => ({
      ...check,
      id,
      tone: TONES[check.result],
      verdict: t(`health.${check.result}`),
    })),
  )
  protected readonly note = computed(() => {
    if (this.checks().length > 0) return ''
    return t(this.#service().statusInfo.started === null ? 'health.stopped' : 'health.none')
  })
}
