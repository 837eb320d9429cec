import { Component, inject, resource } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { Api } from '../api/api.ts'
import { Problem } from '../ui/problem.ts'
import { SoloPage } from '../ui/solo-page.ts'
import { t } from './messages.ts'
import { Trust } from './trust.ts'

/** All that is shown over plain HTTP from another device, where a password would travel openly. */
@Component({
  selector: 'croft-insecure',
  imports: [Problem, SoloPage, Trust, TuiButton],
  template: `
    <croft-solo-page [heading]="t('trust.heading')" [description]="t('trust.description')">
      <croft-trust />
      <croft-problem [error]="secure.error()" />
      @if (secure.hasValue()) {
        <a tuiButton iconEnd="@tui.arrow-right" [href]="secure.value()">{{
          t('trust.continue')
        }}</a>
      }
    </croft-solo-page>
  `,
  styles: `
    :host {
      --width: 38rem;
    }
  `,
})
export default class Insecure {
  readonly #api = inject(Api)

  protected readonly t = t
  protected readonly secure = resource({
    loader: async () => {
      const { httpsPort } = await this.#api.trustFacts()
      const url = new URL(location.href)
      url.protocol = 'https:'
      url.port = String(httpsPort ?? '')
      return url.href
    },
  })
}
