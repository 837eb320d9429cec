import { computed, inject, Injectable } from '@angular/core'
import { State } from '../api/state.ts'
import { toPackage, type Package, type PackageEntry } from './package.ts'

/** The server's packages. One that did not change stays identical. */
@Injectable({ providedIn: 'root' })
export class Packages {
  readonly #state = inject(State)
  readonly #made = new WeakMap<PackageEntry, Package>()

  /** By title. */
  readonly all = computed(() =>
    Object.entries(this.#state.packages())
      .map(([id, entry]) => this.#packageOf(id, entry))
      .toSorted((a, b) => a.manifest.title.localeCompare(b.manifest.title)),
  )

  find(id: string): Package | undefined {
    return this.all().find((it) => it.id === id)
  }

  dependentsOf(id: string): Package[] {
    return this.all().filter((it) => Object.hasOwn(it.currentDependencies, id))
  }

  #packageOf(id: string, entry: PackageEntry): Package {
    const made = this.#made.get(entry) ?? toPackage(id, entry)
    this.#made.set(entry, made)
    return made
  }
}
