import { Component, inject, input, resource } from '@angular/core'
import { RouterLink } from '@angular/router'
import { TuiLoader } from '@taiga-ui/core'
import { Api } from '../api/api.ts'
import { localized } from '../i18n/format.ts'
import { Problem } from '../ui/problem.ts'
import { t } from './messages.ts'
import { PackageIcon } from './package-icon.ts'

/** What most people want first. */
const FAVOURITES = ['hello', 'syncthing', 'radicale', 'pages', 'transmission', 'mosquitto']

/** A few services of the catalog, each leading to its page in the marketplace. */
@Component({
  selector: 'croft-suggestions',
  imports: [PackageIcon, Problem, RouterLink, TuiLoader],
  template: `
    <croft-problem [error]="listings.error()" />
    @if (listings.hasValue()) {
      <ul class="grid" [attr.aria-label]="t('package.suggestions')">
        @for (listing of listings.value().slice(0, count()); track listing.id) {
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
    } @else if (listings.isLoading()) {
      <tui-loader />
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
    tui-loader {
      block-size: 6rem;
    }
  `,
})
export class Suggestions {
  readonly #api = inject(Api)

  readonly count = input(FAVOURITES.length)

  protected readonly t = t
  protected readonly localized = localized
  protected readonly listings = resource({
    loader: async () => {
      const all = await this.#api.call('catalog.list')
      return FAVOURITES.flatMap((id) => all.filter((listing) => listing.id === id))
    },
  })
}
