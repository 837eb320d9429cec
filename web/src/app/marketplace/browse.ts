import { Component, computed, inject, input } from '@angular/core'
import { Router, RouterLink } from '@angular/router'
import { TuiButton, TuiInput } from '@taiga-ui/core'
import { Empty } from '../ui/empty.ts'
import { FetchStatus } from '../ui/fetch-status.ts'
import { PageHeader } from '../ui/page-header.ts'
import { Catalog } from './catalog.ts'
import { ListingCard } from './listing-card.ts'
import { t } from './messages.ts'
import { search } from './search.ts'
import { Sideload } from './sideload.ts'

@Component({
  selector: 'croft-browse',
  imports: [Empty, FetchStatus, ListingCard, PageHeader, RouterLink, TuiButton, TuiInput],
  host: { class: 'stack' },
  templateUrl: 'browse.html',
  styles: `
    tui-textfield {
      max-inline-size: 32rem;
    }
    nav {
      gap: 0.5rem;
    }
    nav a {
      flex: none;
      border-radius: 2rem;
    }
    @media (width < 48rem) {
      nav {
        flex-wrap: nowrap;
        margin: -0.25rem -1rem;
        padding: 0.25rem 1rem;
        overflow-x: auto;
        scrollbar-width: none;
      }
    }
    .grid > li {
      display: grid;
    }
  `,
})
export class Browse {
  readonly #router = inject(Router)

  /** From the address, which may repeat a parameter. */
  readonly q = input('', { transform: firstOf })
  readonly category = input('', { transform: firstOf })

  protected readonly t = t
  protected readonly catalog = inject(Catalog)
  protected readonly sideload = inject(Sideload)
  protected readonly categories = computed(() => [
    { id: '', name: t('market.all') },
    ...Array.from(new Set(this.catalog.listings().flatMap(({ categories }) => categories)))
      .map((id) => ({ id, name: this.catalog.categoryName(id) }))
      .toSorted((a, b) => a.name.localeCompare(b.name)),
  ])
  protected readonly found = computed(() =>
    search(this.catalog.listings(), this.q(), (id) => this.catalog.categoryName(id)).filter(
      ({ categories }) => this.category() === '' || categories.includes(this.category()),
    ),
  )

  protected searchFor(text: string): void {
    const queryParams = { q: text || null }
    void this.#router.navigate([], { queryParams, queryParamsHandling: 'merge', replaceUrl: true })
  }
}

function firstOf(parameter: string | string[] | undefined): string {
  return [parameter].flat()[0] ?? ''
}
