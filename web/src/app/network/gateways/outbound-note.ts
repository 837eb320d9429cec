import { Component, computed, inject, input } from '@angular/core'
import { TuiNotification } from '@taiga-ui/core'
import { Network } from '../network.ts'
import { t } from './messages.ts'

/** What happens when an outbound gateway is down, or that it is. Nothing for the usual way out. */
@Component({
  selector: 'croft-outbound-note',
  imports: [TuiNotification],
  host: { '[hidden]': '!gateway()' },
  template: `
    @if (gateway(); as gateway) {
      @if (gateway.status === 'down' || gateway.status === 'away') {
        <div tuiNotification appearance="warning" size="m" role="status">
          <p>{{ t('outbound.down', { name: gateway.name }) }}</p>
          <p class="lines">{{ gateway.imported?.problem }}</p>
        </div>
      } @else {
        <p class="muted">{{ t('outbound.kill-switch', { name: gateway.name }) }}</p>
      }
    }
  `,
})
export class OutboundNote {
  readonly #network = inject(Network)

  readonly of = input.required<string | null>()

  protected readonly t = t
  protected readonly gateway = computed(() => {
    const id = this.of()
    return id === null ? null : this.#network.gateway(id)
  })
}
