import { Component, computed, inject } from '@angular/core'
import { TuiNotification } from '@taiga-ui/core'
import { Api } from '../../api/api.ts'
import { Fetched } from '../../api/fetched.ts'
import { now } from '../../i18n/clock.ts'
import { Network } from '../../network/network.ts'
import { t } from './messages.ts'

/** What is wrong with the network now. It takes no room while nothing is. */
@Component({
  selector: 'croft-network-problems',
  imports: [TuiNotification],
  host: { '[hidden]': 'texts().length === 0' },
  template: `
    <section
      tuiNotification
      appearance="warning"
      size="m"
      [attr.aria-label]="t('problems.heading')"
    >
      <h2>{{ t('problems.heading') }}</h2>
      <ul class="stack">
        @for (text of texts(); track $index) {
          <li class="lines">{{ text }}</li>
        }
      </ul>
    </section>
  `,
  styles: `
    h2 {
      font: inherit;
      font-weight: 700;
    }
    ul {
      gap: 0.25rem;
    }
  `,
})
export class NetworkProblems {
  readonly #api = inject(Api)
  readonly #network = inject(Network)
  // Problems are not in the state, and some come and go without a change to it.
  readonly #problems = new Fetched(
    () => this.#api.call('net.problems'),
    () => [this.#network.info(), now()],
  )

  protected readonly t = t
  protected readonly texts = computed(() => this.#problems.value() ?? [])
}
