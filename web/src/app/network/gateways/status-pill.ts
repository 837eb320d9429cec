import { Component, input } from '@angular/core'
import { Pill, type Tone } from '../../ui/pill.ts'
import type { GatewayView } from './list.ts'
import { t } from './messages.ts'

const TONES: Record<GatewayView['status'], Tone> = {
  up: 'positive',
  connecting: 'info',
  down: 'negative',
  away: 'neutral',
}

@Component({
  selector: 'croft-gateway-status',
  imports: [Pill],
  template: `
    @let status = gateway().status;
    <croft-pill [tone]="tones[status]" [passing]="status === 'connecting'">
      {{ label(status) }}
    </croft-pill>
  `,
})
export class GatewayStatus {
  readonly gateway = input.required<GatewayView>()

  protected readonly tones = TONES
  protected readonly label = (status: GatewayView['status']): string => t(`gateway.${status}`)
}
