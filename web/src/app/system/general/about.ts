import { Component, inject } from '@angular/core'
import { Api } from '../../api/api.ts'
import { Fetched } from '../../api/fetched.ts'
import { State } from '../../api/state.ts'
import { Card } from '../../ui/card.ts'
import { FetchStatus } from '../../ui/fetch-status.ts'
import { t } from './messages.ts'

@Component({
  selector: 'croft-about',
  imports: [Card, FetchStatus],
  template: `
    <croft-card [heading]="t('general.about')">
      <dl class="grid">
        <div>
          <dt class="muted">{{ t('general.version') }}</dt>
          <dd>Croft {{ state.server().version }}</dd>
        </div>
        <div>
          <dt class="muted">{{ t('general.hostname') }}</dt>
          <dd>{{ state.server().hostname }}</dd>
        </div>
        @if (device.value(); as device) {
          <div>
            <dt class="muted">{{ t('general.system') }}</dt>
            <dd>Linux {{ device.os.kernel }} ({{ device.hardware.arch }})</dd>
          </div>
        }
      </dl>
      <croft-fetch-status [of]="device" />
    </croft-card>
  `,
  styles: `
    dl {
      --column: max(10rem, 30%);
    }
  `,
})
export class About {
  readonly #api = inject(Api)

  protected readonly t = t
  protected readonly state = inject(State)
  protected readonly device = new Fetched(() => this.#api.call('server.device-info'))
}
