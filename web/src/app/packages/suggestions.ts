import { Component, inject, input } from '@angular/core'
import { RouterLink } from '@angular/router'
import { Api } from '../api/api.ts'
import { Fetched } from '../api/fetched.ts'
import { localized } from '../i18n/format.ts'
import { FetchStatus } from '../ui/fetch-status.ts'
import { t } from './messages.ts'
import { PackageIcon } from './package-icon.ts'

/** What most people want first. */
const FAVOURITES = ['hello', 'syncthing', 'radicale', 'pages', 'transmission', 'mosquitto']

/** A few services of the catalog, each leading to its page in the marketplace. */
@Component({
  selector: 'croft-suggestions',
  imports: [FetchStatus, PackageIcon, RouterLink],
  template: `
    @if (listings.value(); as all) {
      <ul class="grid" [attr.aria-label]="t('package.suggestions')">
        @for (listing of all.slice(0, count()); track listing.id) {
          <li>
            <a [routerLink]="['/marketplace', listing.id]">
              <croft-package-icon [icon]="listing.icon" />
              <span class="grow">
                <strong>{{ listing.title }}</strong>
                <span class="muted">{{ localized(listing.description.short) }}</span>
              </span>
            </a>
          </li>
        }
      </ul>
    } @else {
      <croft-fetch-status [of]="listings" />
    }
  `,
  styles: `
    ul {
      --column: 15rem;
      gap: 0.5rem;
    }
    li {
      display: grid;
    }
    a {
      display: flex;
      align-items: center;
      gap: 0.875rem;
      padding: 0.75rem;
      border-radius: var(--tui-radius-l);
      color: inherit;
      background: var(--tui-background-base-alt);
      text-decoration: none;
    }
    a:hover {
      background: var(--croft-accent-pale);
    }
    strong {
      display: block;
    }
    .muted {
      display: block;
    }
  `,
})
export class Suggestions {
  readonly #api = inject(Api)

  readonly count = input(FAVOURITES.length)

  protected readonly t = t
  protected readonly localized = localized
  protected readonly listings = new Fetched(async () => {
    const all = await this.#api.call('catalog.list')
    return FAVOURITES.flatMap((id) => all.filter((listing) => listing.id === id))
  })
}
