import { Component, computed, input } from '@angular/core'
import { TuiLink } from '@taiga-ui/core'
import type { Listing } from '#src/server/marketplace/listing'
import { localized } from '../i18n/format.ts'
import { Card } from '../ui/card.ts'
import { Markdown } from '../ui/markdown.ts'
import { safeLink } from '../ui/safe-link.ts'
import { Dependencies } from './dependencies.ts'
import { t } from './detail-messages.ts'
import { PermissionList } from './permission-list.ts'

const LINKS = [
  ['marketingUrl', 'detail.website'],
  ['upstreamRepo', 'detail.source'],
  ['packageRepo', 'detail.package-source'],
  ['donationUrl', 'detail.donate'],
] as const

/** All that there is to know about a package before installing it. */
@Component({
  selector: 'croft-listing-details',
  imports: [Card, Dependencies, Markdown, PermissionList, TuiLink],
  template: `
    <div class="stack">
      <croft-card [heading]="t('detail.about')">
        <p class="lines">{{ localized(listing().description.long) }}</p>
        <p class="muted lines">{{ t('detail.license', { license: listing().license }) }}</p>
        @if (links().length > 0) {
          <ul class="row links">
            @for (link of links(); track link.label) {
              <li>
                <a
                  tuiLink
                  iconEnd="@tui.external-link"
                  target="_blank"
                  rel="noopener noreferrer"
                  [href]="link.href"
                  [title]="link.href"
                  >{{ t(link.label) }}</a
                >
              </li>
            }
          </ul>
        }
      </croft-card>
      @if (hasDependencies()) {
        <croft-card [heading]="t('detail.dependencies')">
          <croft-listed-dependencies [listing]="listing()" />
        </croft-card>
      }
      @if (localized(listing().releaseNotes); as notes) {
        <croft-card [heading]="t('detail.release-notes')">
          <croft-markdown [source]="notes" />
        </croft-card>
      }
    </div>
    <croft-permission-list [listing]="listing()" />
    @if (listing().instructions; as instructions) {
      <croft-card [heading]="t('detail.instructions')">
        <croft-markdown [source]="instructions" />
      </croft-card>
    }
  `,
  styles: `
    :host {
      display: grid;
      grid-template-columns: minmax(0, 1fr);
      align-items: start;
      gap: 1rem;
    }
    .links {
      column-gap: 1.25rem;
    }
    @media (width >= 70rem) {
      :host {
        grid-template: auto 1fr / minmax(0, 1fr) 23rem;
      }
      croft-permission-list {
        grid-row: span 2;
      }
    }
  `,
})
export class ListingDetails {
  readonly listing = input.required<Listing & { instructions: string | null }>()

  protected readonly t = t
  protected readonly localized = localized
  protected readonly hasDependencies = computed(
    () => Object.keys(this.listing().dependencyMetadata).length > 0,
  )
  protected readonly links = computed(() =>
    LINKS.flatMap(([field, label]) => {
      const href = safeLink(this.listing()[field])
      return href === null ? [] : [{ href, label }]
    }),
  )
}
