import { Component, computed, inject, linkedSignal } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { TuiButtonLoading } from '@taiga-ui/kit'
import { Api } from '../../api/api.ts'
import { Card } from '../../ui/card.ts'
import { Check } from '../../ui/check.ts'
import type { Option } from '../../ui/choice.ts'
import { Feedback } from '../../ui/feedback.ts'
import { Operation } from '../../ui/operation.ts'
import { Problem } from '../../ui/problem.ts'
import { Select } from '../../ui/select.ts'
import { t as tNetwork } from '../messages.ts'
import { Network } from '../network.ts'
import { t } from './messages.ts'
import { OutboundNote } from './outbound-note.ts'

@Component({
  selector: 'croft-default-outbound-card',
  imports: [Card, Check, OutboundNote, Problem, Select, TuiButton, TuiButtonLoading],
  host: { '[hidden]': 'options().length < 2' },
  template: `
    <croft-card
      [heading]="t('outbound.default-heading')"
      [description]="t('outbound.default-about')"
    >
      <form class="stack" (submit)="$event.preventDefault(); save()">
        <croft-select
          [label]="tNetwork('network.gateway')"
          [options]="options()"
          [(value)]="gateway"
        />
        @if (isImported()) {
          <croft-check [label]="t('outbound.machine')" [(value)]="machine" />
        }
        <croft-outbound-note [of]="gateway()" />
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
  `,
})
export class DefaultOutboundCard {
  readonly #api = inject(Api)
  readonly #network = inject(Network)
  readonly #feedback = inject(Feedback)

  protected readonly t = t
  protected readonly tNetwork = tNetwork
  protected readonly operation = new Operation()
  // Through `computed`, so that other news of the network does not undo what is being chosen.
  protected readonly gateway = linkedSignal(computed(() => this.#network.info().defaultOutbound))
  protected readonly machine = linkedSignal(computed(() => this.#network.info().machineOutbound))
  /** Only an imported gateway can take the machine's own traffic. */
  protected readonly isImported = computed(() =>
    this.#network.gateways().some(({ id, imported }) => imported && id === this.gateway()),
  )
  protected readonly options = computed((): Option<string | null>[] => [
    { value: null, label: t('outbound.direct') },
    ...this.#network.waysOut(this.#network.info().defaultOutbound),
  ])

  protected async save(): Promise<void> {
    await this.operation.run(async () => {
      const gateway = this.gateway()
      const machine = this.isImported() && this.machine()
      await this.#api.call('net.gateway.set-default-outbound', { gateway, machine })
      this.#feedback.success(tNetwork('network.saved'))
    })
  }
}
