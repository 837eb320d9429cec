import { Component, computed, inject, linkedSignal } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { TuiButtonLoading } from '@taiga-ui/kit'
import { Card } from '../../ui/card.ts'
import { Feedback } from '../../ui/feedback.ts'
import { Operation } from '../../ui/operation.ts'
import { Problem } from '../../ui/problem.ts'
import { TextField } from '../../ui/text-field.ts'
import { TUNNEL_API } from '../api.ts'
import { t as tTunnel } from '../messages.ts'
import { TunnelState } from '../state.ts'
import { t } from './messages.ts'

@Component({
  selector: 'croft-endpoint-card',
  imports: [Card, Problem, TextField, TuiButton, TuiButtonLoading],
  template: `
    <croft-card [heading]="t('settings.endpoint')" [description]="t('settings.endpoint-about')">
      <form class="row" (submit)="$event.preventDefault(); save()">
        <croft-text-field class="grow" [label]="t('settings.endpoint-label')" [(value)]="typed" />
        <button tuiButton type="submit" appearance="secondary" [loading]="operation.busy()">
          {{ tTunnel('tunnel.save') }}
        </button>
      </form>
      <croft-problem [error]="operation.error()" />
      @if (wireguard().endpoint; as endpoint) {
        <p class="muted">
          {{ t('settings.endpoint-now', { endpoint, port: wireguard().port }) }}
        </p>
      }
    </croft-card>
  `,
  styles: `
    .grow {
      --least: 14rem;
    }
  `,
})
export class EndpointCard {
  readonly #api = inject(TUNNEL_API)
  readonly #feedback = inject(Feedback)
  /** Apart, so that other news of the tunnel does not replace what is being typed. */
  readonly #stored = computed(() => this.wireguard().chosenEndpoint ?? '')

  protected readonly t = t
  protected readonly tTunnel = tTunnel
  protected readonly wireguard = inject(TunnelState).wireguard
  protected readonly typed = linkedSignal(this.#stored)
  protected readonly operation = new Operation()

  protected async save(): Promise<void> {
    await this.operation.run(async () => {
      await this.#api.call('tunnel.set-endpoint', { endpoint: this.typed().trim() || null })
      this.#feedback.success(t('settings.endpoint-saved'))
    })
  }
}
