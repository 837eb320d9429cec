import { Component, computed, inject, input } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { Api } from '../../api/api.ts'
import { Fetched } from '../../api/fetched.ts'
import { formatList } from '../../i18n/format.ts'
import { Card } from '../../ui/card.ts'
import { Dialogs } from '../../ui/dialogs.ts'
import { Problem } from '../../ui/problem.ts'
import { doorsOf, type HostView } from '../host-view.ts'
import { Network } from '../network.ts'
import { DomainDialog } from './domain-dialog.ts'
import { DomainItem } from './domain-item.ts'
import { domainsOf } from './list.ts'
import { t } from './messages.ts'

@Component({
  selector: 'croft-domains-card',
  imports: [Card, DomainItem, Problem, TuiButton],
  template: `
    <croft-card [heading]="heading()" [description]="t('domains.about')">
      <button
        aside
        tuiButton
        type="button"
        size="s"
        appearance="secondary"
        iconStart="@tui.plus"
        (click)="add()"
      >
        {{ t('domains.add') }}
      </button>
      <croft-problem [error]="certificates.error()" />
      @if (domains().length > 0) {
        <ul class="rows">
          @for (domain of domains(); track domain.reach + domain.fqdn) {
            <li>
              <croft-domain-item
                [view]="view()"
                [domain]="domain"
                [certificates]="certificates.value() ?? []"
              />
            </li>
          }
        </ul>
      }
    </croft-card>
  `,
})
export class DomainsCard {
  readonly #api = inject(Api)
  readonly #network = inject(Network)
  readonly #dialogs = inject(Dialogs)
  readonly #host = computed(() => this.view().host)
  readonly #orders = computed(() => this.#network.info().orders)

  readonly view = input.required<HostView>()
  readonly isOnly = input.required<boolean>()

  protected readonly t = t
  protected readonly domains = computed(() => domainsOf(this.#host()))
  protected readonly heading = computed(() => {
    const names = formatList(doorsOf(this.#host()).flatMap((door) => door.names))
    return this.isOnly() || names === '' ? t('domains.heading') : t('domains.heading-of', { names })
  })
  /** The server shakes hands with its own edge for these, so it is asked only if there is a domain. */
  protected readonly certificates = new Fetched(
    async () =>
      this.domains().length > 0
        ? this.#api.call('net.certificates', { package: this.view().ref?.package ?? null })
        : [],
    () => [this.#host(), this.#orders()],
  )

  protected add(): void {
    this.#dialogs.open(DomainDialog, t('domains.add'), { view: this.view(), domain: undefined })
  }
}
