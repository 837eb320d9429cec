import { Component, inject, input } from '@angular/core'
import { RouterLink } from '@angular/router'
import type { Listing } from '#src/server/marketplace/listing'
import { localized } from '../i18n/format.ts'
import { PackageIcon } from '../packages/package-icon.ts'
import { Catalog } from './catalog.ts'
import { InstalledPill } from './installed-pill.ts'

@Component({
  selector: 'croft-listing-card',
  imports: [InstalledPill, PackageIcon, RouterLink],
  host: { class: 'card' },
  template: `
    <croft-package-icon [icon]="listing().icon" />
    <div>
      <h2>
        <a [routerLink]="['/marketplace', listing().id]">{{ listing().title }}</a>
      </h2>
      <p class="muted">{{ localized(listing().description.short) }}</p>
    </div>
    <div class="row">
      <span class="muted grow truncate">
        @if (listing().categories[0]; as category) {
          {{ catalog.categoryName(category) }}
        }
      </span>
      <croft-installed-pill [packageId]="listing().id" [offered]="listing().version" />
    </div>
  `,
  styles: `
    :host {
      --size: 3.5rem;
      position: relative;
      display: grid;
      grid-template: 1fr 1.5rem / auto minmax(0, 1fr);
      gap: 0.75rem 1rem;
      padding: 1.25rem;
      transition: border-color var(--tui-duration-fast);
    }
    :host(:hover) {
      border-color: var(--tui-border-focus);
    }
    a {
      color: inherit;
      text-decoration: none;
      outline: none;
    }
    /* The whole card is the link, but only the title is its name. */
    a::after {
      content: '';
      position: absolute;
      inset: 0;
      z-index: 1;
      border-radius: var(--croft-radius);
    }
    a:focus-visible::after {
      outline: 2px solid var(--tui-border-focus);
      outline-offset: 2px;
    }
    p {
      display: -webkit-box;
      margin-block-start: 0.25rem;
      overflow: hidden;
      -webkit-box-orient: vertical;
      -webkit-line-clamp: 3;
    }
    .row {
      grid-column: 1 / -1;
      flex-wrap: nowrap;
    }
  `,
})
export class ListingCard {
  readonly listing = input.required<Listing>()

  protected readonly catalog = inject(Catalog)
  protected readonly localized = localized
}
