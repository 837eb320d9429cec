import { Component, computed, inject, input } from '@angular/core'
import { TuiButton, TuiNotification } from '@taiga-ui/core'
import { TuiButtonLoading } from '@taiga-ui/kit'
import { own } from '#src/core/own'
import { Api } from '../../api/api.ts'
import { formatDateTime } from '../../i18n/format.ts'
import { Feedback } from '../../ui/feedback.ts'
import { Operation } from '../../ui/operation.ts'
import { Network } from '../network.ts'
import type { DomainView } from './list.ts'
import { t } from './messages.ts'

/** Why the latest order of a domain's certificate failed. It takes no room unless one did. */
@Component({
  selector: 'croft-order-problem',
  imports: [TuiButton, TuiButtonLoading, TuiNotification],
  host: { '[hidden]': '!failure()' },
  template: `
    @if (failure(); as it) {
      <div tuiNotification appearance="warning" size="m">
        <p class="lines">{{ it.error }}</p>
        <div class="row">
          <button
            tuiButton
            type="button"
            size="s"
            appearance="outline-grayscale"
            [loading]="ordering.busy()"
            (click)="order()"
          >
            {{ t('certificate.again') }}
          </button>
          @if (it.next) {
            <span>{{ t('certificate.next', { time: formatDateTime(it.next) }) }}</span>
          }
        </div>
      </div>
    }
  `,
  styles: `
    .row {
      margin-block-start: 0.5rem;
    }
  `,
})
export class OrderProblem {
  readonly #api = inject(Api)
  readonly #network = inject(Network)
  readonly #feedback = inject(Feedback)

  readonly domain = input.required<DomainView>()

  protected readonly t = t
  protected readonly formatDateTime = formatDateTime
  protected readonly ordering = new Operation()
  protected readonly failure = computed(() => {
    const { fqdn, acme } = this.domain()
    const order = own(this.#network.info().orders, fqdn)
    return acme !== null && order?.status === 'failed' ? order : null
  })

  protected async order(): Promise<void> {
    await this.ordering.run(() => this.#api.call('net.acme.order', { fqdn: this.domain().fqdn }))
    const error = this.ordering.error()
    // A failed order is in the state, and so in view already.
    if (error && error.message !== this.failure()?.error) this.#feedback.failure(error)
  }
}
