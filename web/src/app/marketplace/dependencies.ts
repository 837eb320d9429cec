import { Component, computed, inject, input } from '@angular/core'
import { RouterLink } from '@angular/router'
import { TuiLink } from '@taiga-ui/core'
import type { Listing } from '#src/server/marketplace/listing'
import { localized } from '../i18n/format.ts'
import { PackageIcon } from '../packages/package-icon.ts'
import { Packages } from '../packages/packages.ts'
import { Pill } from '../ui/pill.ts'
import { Catalog } from './catalog.ts'
import { InstalledPill } from './installed-pill.ts'
import { t } from './detail-messages.ts'

/** Each leads to its service if it is installed, and otherwise to where it can be had. */
@Component({
  selector: 'croft-listed-dependencies',
  imports: [InstalledPill, PackageIcon, Pill, RouterLink, TuiLink],
  template: `
    <ul class="rows">
      @for (it of dependencies(); track it.id) {
        <li>
          <croft-package-icon [icon]="it.icon" />
          <div class="row">
            <a tuiLink [routerLink]="[it.installed ? '/services' : '/marketplace', it.id]">{{
              it.title
            }}</a>
            @if (it.installed) {
              <croft-installed-pill [packageId]="it.id" />
            } @else {
              <croft-pill [tone]="it.optional ? 'neutral' : 'warning'">
                {{ t('detail.not-installed') }}
              </croft-pill>
            }
          </div>
          <p class="muted">
            {{ t(it.optional ? 'detail.optional' : 'detail.required') }}
            @if (localized(it.description); as description) {
              · {{ description }}
            }
          </p>
        </li>
      }
    </ul>
  `,
  styles: `
    li {
      --size: 2.5rem;
      display: grid;
      grid-template-columns: auto minmax(0, 1fr);
      column-gap: 0.75rem;
    }
    croft-package-icon {
      grid-row: span 2;
    }
    .row {
      justify-content: space-between;
    }
    a {
      font-weight: 600;
    }
  `,
})
export class Dependencies {
  readonly #packages = inject(Packages)
  readonly #catalog = inject(Catalog)

  readonly listing = input.required<Listing>()

  protected readonly t = t
  protected readonly localized = localized
  protected readonly dependencies = computed(() =>
    Object.entries(this.listing().dependencyMetadata).map(([id, claimed]) => {
      const installed = this.#packages.find(id)
      // What the server knows of a package counts for more than what another says of it.
      const known = installed
        ? { ...installed.manifest, icon: installed.icon }
        : this.#catalog.find(id)
      const { title, icon } = known ?? claimed
      return { ...claimed, id, title: title ?? id, icon, installed: !!installed }
    }),
  )
}
