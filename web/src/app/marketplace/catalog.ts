import { computed, inject, Injectable } from '@angular/core'
import { own } from '#src/core/own'
import type { Listing } from '#src/server/marketplace/listing'
import { Api } from '../api/api.ts'
import { Fetched } from '../api/fetched.ts'
import { localized } from '../i18n/format.ts'

/** What the server offers. It is read anew each time that the marketplace is entered. */
@Injectable()
export class Catalog {
  readonly #api = inject(Api)

  readonly contents = new Fetched(async () => {
    const [listings, { categories }] = await Promise.all([
      this.#api.call('catalog.list'),
      this.#api.call('catalog.info'),
    ])
    return { listings, categories }
  })

  readonly listings = computed(() => this.contents.value()?.listings ?? [])

  find(id: string): Listing | undefined {
    return this.listings().find((listing) => listing.id === id)
  }

  categoryName(id: string): string {
    const categories = this.contents.value()?.categories ?? {}
    return localized(own(categories, id)?.name ?? id)
  }
}
