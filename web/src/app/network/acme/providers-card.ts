import { Component, computed, inject } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { Api } from '../../api/api.ts'
import { State } from '../../api/state.ts'
import { formatList } from '../../i18n/format.ts'
import { Card } from '../../ui/card.ts'
import { Dialogs } from '../../ui/dialogs.ts'
import { Emblem } from '../../ui/emblem.ts'
import { Feedback } from '../../ui/feedback.ts'
import { RowButtons } from '../../ui/row-buttons.ts'
import { t as tRow } from '../../ui/row-messages.ts'
import { t as tNetwork } from '../messages.ts'
import { t } from './messages.ts'
import { ProviderDialog, type Provider } from './provider-dialog.ts'
import { contactText, domainsOf, providerName } from './providers.ts'

@Component({
  selector: 'croft-providers-card',
  imports: [Card, Emblem, RowButtons, TuiButton],
  template: `
    <croft-card [heading]="t('acme.heading')" [description]="t('acme.about')">
      <button
        aside
        tuiButton
        type="button"
        size="s"
        appearance="secondary"
        iconStart="@tui.plus"
        (click)="edit()"
      >
        {{ t('acme.add') }}
      </button>
      @if (providers().length > 0) {
        <ul class="rows">
          @for (provider of providers(); track provider.url) {
            <li>
              <croft-emblem icon="@tui.badge-check" />
              <div class="stack">
                <h3 class="lines">{{ provider.name }}</h3>
                <p class="muted lines">{{ provider.url }}</p>
                <p class="muted lines">{{ provider.facts }}</p>
              </div>
              <croft-row-buttons
                [name]="provider.name"
                (edited)="edit(provider)"
                (removed)="remove(provider)"
              />
            </li>
          }
        </ul>
      }
    </croft-card>
  `,
  styleUrl: '../../ui/entries.less',
})
export class ProvidersCard {
  readonly #api = inject(Api)
  readonly #state = inject(State)
  readonly #dialogs = inject(Dialogs)
  readonly #feedback = inject(Feedback)

  protected readonly t = t
  protected readonly providers = computed(() => {
    const state = { serverInfo: this.#state.server(), packageData: this.#state.packages() }
    return Object.entries(state.serverInfo.network.acme).map(([url, provider]) => {
      const domains = formatList(domainsOf(state, url))
      const use = domains ? t('acme.used', { domains }) : t('acme.unused')
      const facts = [use, contactText(provider.contact)].filter((it) => it !== '').join(' · ')
      return { ...provider, url, name: providerName(url), domains, facts }
    })
  })

  protected edit(provider?: Provider): void {
    const label = provider
      ? tRow('row.edit-named', { name: providerName(provider.url) })
      : t('acme.add')
    this.#dialogs.open(ProviderDialog, label, { provider })
  }

  protected async remove({ url, domains }: Provider & { domains: string }): Promise<void> {
    const effects = [t('acme.remove-effect')]
    if (domains) effects.push(t('acme.remove-domains', { domains }))
    const question = {
      title: tNetwork('network.remove-question', { name: providerName(url) }),
      text: effects.join(' '),
      yes: tNetwork('network.remove'),
      destructive: true,
    }
    if (!(await this.#feedback.confirm(question))) return
    await this.#feedback.attempt(() => this.#api.call('net.acme.remove', { provider: url }))
  }
}
