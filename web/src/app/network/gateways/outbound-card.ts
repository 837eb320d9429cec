import { Component, computed, inject, input, linkedSignal } from '@angular/core'
import { RouterLink } from '@angular/router'
import { TuiButton } from '@taiga-ui/core'
import { TuiButtonLoading } from '@taiga-ui/kit'
import { Api } from '../../api/api.ts'
import type { Package } from '../../packages/package.ts'
import { Card } from '../../ui/card.ts'
import type { Option } from '../../ui/choice.ts'
import { Feedback } from '../../ui/feedback.ts'
import { Operation } from '../../ui/operation.ts'
import { Problem } from '../../ui/problem.ts'
import { Select } from '../../ui/select.ts'
import { t as tNetwork } from '../messages.ts'
import { Network } from '../network.ts'
import { t } from './messages.ts'
import { OutboundNote } from './outbound-note.ts'

/** One service's way to the internet. */
@Component({
  selector: 'croft-outbound-card',
  imports: [Card, OutboundNote, Problem, RouterLink, Select, TuiButton, TuiButtonLoading],
  template: `
    @if (options().length > 1) {
      <croft-card [heading]="t('outbound.heading')" [description]="t('outbound.about')">
        <form class="stack" (submit)="$event.preventDefault(); save()">
          <croft-select
            [label]="tNetwork('network.gateway')"
            [options]="options()"
            [(value)]="gateway"
          />
          <croft-outbound-note [of]="gateway() ?? fallback()" />
          <croft-problem [error]="operation.error()" />
          <div>
            <button
              tuiButton
              type="submit"
              size="m"
              appearance="secondary"
              [loading]="operation.busy()"
            >
              {{ tNetwork('network.save') }}
            </button>
          </div>
        </form>
      </croft-card>
    } @else {
      <croft-card [heading]="t('outbound.heading')" [description]="t('outbound.none')">
        <a aside tuiButton size="s" appearance="secondary-grayscale" routerLink="/system/network">
          {{ t('gateways.heading') }}
        </a>
      </croft-card>
    }
  `,
})
export class OutboundCard {
  readonly #api = inject(Api)
  readonly #network = inject(Network)
  readonly #feedback = inject(Feedback)

  readonly service = input.required<Package>()

  protected readonly t = t
  protected readonly tNetwork = tNetwork
  protected readonly operation = new Operation()
  // Through `computed`, so that other news of the service does not undo what is being chosen.
  protected readonly gateway = linkedSignal(computed(() => this.service().outboundGateway))
  protected readonly fallback = computed(() => this.#network.info().defaultOutbound)
  protected readonly options = computed((): Option<string | null>[] => {
    const id = this.fallback()
    const usual =
      id === null
        ? t('outbound.direct')
        : t('outbound.inherit', { name: this.#network.gateway(id).name })
    return [{ value: null, label: usual }, ...this.#network.waysOut(this.service().outboundGateway)]
  })

  protected async save(): Promise<void> {
    await this.operation.run(async () => {
      const params = { package: this.service().id, gateway: this.gateway() }
      await this.#api.call('package.set-outbound-gateway', params)
      this.#feedback.success(tNetwork('network.saved'))
    })
  }
}
