import { Component, computed, inject, input, resource } from '@angular/core'
import { RouterLink } from '@angular/router'
import { TuiButton, TuiLoader } from '@taiga-ui/core'
import { CroftError } from '#src/core/error'
import { Api } from '../api/api.ts'
import { Empty } from '../ui/empty.ts'
import { PageHeader } from '../ui/page-header.ts'
import { Problem } from '../ui/problem.ts'
import { BackLink } from './back-link.ts'
import { CatalogInstall } from './catalog-install.ts'
import { ListingDetails } from './listing-details.ts'
import { t } from './messages.ts'
import { reloadOnReconnect } from './reload.ts'

@Component({
  selector: 'croft-listing-page',
  imports: [
    BackLink,
    CatalogInstall,
    Empty,
    ListingDetails,
    PageHeader,
    Problem,
    RouterLink,
    TuiButton,
    TuiLoader,
  ],
  host: { class: 'stack' },
  template: `
    <croft-back-link />
    @if (listing.hasValue()) {
      <croft-catalog-install [listing]="listing.value()" />
      <croft-listing-details [listing]="listing.value()" />
    } @else {
      <croft-page-header [heading]="id()" />
      @if (listing.isLoading()) {
        <tui-loader size="l" role="status" [textContent]="t('market.loading')" />
      } @else if (isUnknown()) {
        <croft-empty
          class="card"
          icon="@tui.package-search"
          [heading]="t('market.unknown')"
          [description]="t('market.unknown-hint')"
        >
          <a tuiButton size="m" routerLink="../sideload">{{ t('market.from-file') }}</a>
        </croft-empty>
      } @else {
        <croft-problem [error]="listing.error()">
          <button tuiButton type="button" size="s" (click)="listing.reload()">
            {{ t('market.retry') }}
          </button>
        </croft-problem>
      }
    }
  `,
  styles: `
    tui-loader {
      padding-block: 4rem;
    }
  `,
})
export default class ListingPage {
  readonly #api = inject(Api)

  readonly id = input.required<string>()

  protected readonly t = t
  protected readonly listing = resource({
    params: this.id,
    loader: ({ params: id, abortSignal: signal }) =>
      this.#api.call('catalog.get', { id }, { signal }),
  })
  protected readonly isUnknown = computed(
    () => CroftError.from(this.listing.error()).kind === 'NotFound',
  )

  constructor() {
    reloadOnReconnect(this.listing)
  }
}
