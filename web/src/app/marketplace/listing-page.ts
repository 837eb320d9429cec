import { Component, computed, inject, input } from '@angular/core'
import { RouterLink } from '@angular/router'
import { TuiButton } from '@taiga-ui/core'
import { Api } from '../api/api.ts'
import { Fetched } from '../api/fetched.ts'
import { Empty } from '../ui/empty.ts'
import { FetchStatus } from '../ui/fetch-status.ts'
import { PageHeader } from '../ui/page-header.ts'
import { BackLink } from './back-link.ts'
import { CatalogInstall } from './catalog-install.ts'
import { ListingDetails } from './listing-details.ts'
import { t } from './messages.ts'

@Component({
  selector: 'croft-listing-page',
  imports: [
    BackLink,
    CatalogInstall,
    Empty,
    FetchStatus,
    ListingDetails,
    PageHeader,
    RouterLink,
    TuiButton,
  ],
  host: { class: 'stack' },
  template: `
    <croft-back-link />
    @if (listing(); as listing) {
      <croft-catalog-install [listing]="listing" />
      <croft-listing-details [listing]="listing" />
    } @else {
      <croft-page-header [heading]="id()" />
      @if (answer.error()?.kind === 'NotFound') {
        <croft-empty
          class="card"
          icon="@tui.package-search"
          [heading]="t('market.unknown')"
          [description]="t('market.unknown-hint')"
        >
          <a tuiButton size="m" routerLink="../from/file">{{ t('market.from-file') }}</a>
        </croft-empty>
      } @else {
        <croft-fetch-status [of]="answer" />
      }
    }
  `,
})
export default class ListingPage {
  readonly #api = inject(Api)

  readonly id = input.required<string>()

  protected readonly t = t
  protected readonly answer = new Fetched(
    () => this.#api.call('catalog.get', { id: this.id() }),
    this.id,
  )
  /** Not the last page's, while this one's is awaited. */
  protected readonly listing = computed(() => {
    const listing = this.answer.value()
    return listing?.id === this.id() ? listing : null
  })
}
