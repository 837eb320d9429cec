import { inject, Injectable, linkedSignal } from '@angular/core'
import { toSignal } from '@angular/core/rxjs-interop'
import { ActivatedRoute } from '@angular/router'
import { map } from 'rxjs'
import type { Package } from '../packages/package.ts'
import { Packages } from '../packages/packages.ts'

/** The service that the address names. The service page provides it to its tabs. */
@Injectable()
export class CurrentService {
  readonly #packages = inject(Packages)

  readonly id = toSignal(inject(ActivatedRoute).paramMap.pipe(map((it) => it.get('id') ?? '')), {
    requireSync: true,
  })

  /** Tabs are shown only while it exists. Until one has left the page, it sees the last entry. */
  readonly package = linkedSignal<Package | undefined, Package>({
    source: () => this.#packages.find(this.id()),
    computation: (present, previous) => {
      const latest = present ?? previous?.value
      if (!latest) throw new Error('A tab was shown without its service')
      return latest
    },
  }).asReadonly()
}
