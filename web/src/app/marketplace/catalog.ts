import { computed, inject, Injectable, resource } from '@angular/core'
import { own } from '#src/core/own'
import type { Listing } from '#src/server/marketplace/listing'
import { Api } from '../api/api.ts'
import { localized } from '../i18n/format.ts'
import { reloadOnReconnect } from './reload.ts'

/** What the server offers. It is read anew each time that the marketplace is entered. */
@Injectable()
export class Catalog {
  readonly #api = inject(Api)

  readonly contents = resource({
    loader: async ({ abortSignal: signal }) => {
      const [listings, { categories }] = await Promise.all([
        this.#api.call('catalog.list', {}, { signal }),
        this.#api.call('catalog.info', {}, { signal }),
      ])
      return { listings, categories }
    },
  })

  readonly listings = computed(() =>
    this.contents.hasValue() ? this.contents.value().listings : [],
  )

  constructor() {
    reloadOnReconnect(this.contents)
  }

  find(id: string): Listing | undefined {
    return this.listings().find((listing) => listing.id === id)
  }

  categoryName(id: string): string {
    const categories = this.contents.hasValue() ? this.contents.value().categories : {}
    return localized(own(categories, id)?.name ?? id)
  }
}
