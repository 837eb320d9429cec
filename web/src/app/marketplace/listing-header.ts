import { Component, computed, inject, input } from '@angular/core'
import type { Listing } from '#src/server/marketplace/listing'
import { localized } from '../i18n/format.ts'
import { PackageIcon } from '../packages/package-icon.ts'
import { Packages } from '../packages/packages.ts'
import { showTitle } from '../ui/title.ts'
import { changeTo } from './change.ts'
import { InstalledPill } from './installed-pill.ts'
import { t } from './messages.ts'

/** The top of a package's page. Content with the attribute `buttons` goes beside the name. */
@Component({
  selector: 'croft-listing-header',
  imports: [InstalledPill, PackageIcon],
  host: { class: 'card stack' },
  template: `
    <div class="row top">
      <croft-package-icon [icon]="listing().icon" />
      <div class="grow stack">
        <h1>{{ listing().title }}</h1>
        <p>{{ localized(listing().description.short) }}</p>
        <div class="row muted">
          <span>{{ t('market.version', { version: listing().version }) }}</span>
          @if (otherVersion(); as version) {
            <span>{{ t('market.you-have', { version }) }}</span>
          }
          <croft-installed-pill [packageId]="listing().id" [offered]="listing().version" />
        </div>
      </div>
      <div class="row buttons"><ng-content select="[buttons]" /></div>
    </div>
    <ng-content />
  `,
  styles: `
    :host {
      --size: 5rem;
      gap: 1.25rem;
      padding-block: 1.5rem;
    }
    .top {
      gap: 1rem 1.25rem;
    }
    .grow {
      --least: 11rem;
      gap: 0.25rem;
    }
    p {
      color: var(--tui-text-secondary);
    }
    .muted {
      row-gap: 0.25rem;
      min-block-size: 1.5rem;
    }
    .buttons:empty {
      display: none;
    }
    @media (width < 48rem) {
      :host {
        --size: 4rem;
        padding-block: 1rem;
      }
      .buttons {
        display: grid;
        flex-basis: 100%;
      }
    }
  `,
})
export class ListingHeader {
  readonly #packages = inject(Packages)

  readonly listing = input.required<Listing>()

  protected readonly t = t
  protected readonly localized = localized
  protected readonly otherVersion = computed(() => {
    const { id, version } = this.listing()
    const installed = this.#packages.find(id)?.manifest.version
    return changeTo(version, installed) === 'reinstall' ? undefined : installed
  })

  constructor() {
    showTitle(() => this.listing().title)
  }
}
