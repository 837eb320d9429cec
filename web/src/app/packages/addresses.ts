import { computed, inject } from '@angular/core'
import { Api } from '../api/api.ts'
import { Fetched } from '../api/fetched.ts'
import type { Address } from './interfaces.ts'
import type { Package } from './package.ts'

/** A package's addresses, asked for again whenever a patch changes its hosts. */
export function injectAddresses(service: () => Package): Fetched<Address[]> {
  const api = inject(Api)
  return new Fetched(
    () => api.call('package.addresses', { id: service().id }),
    computed(() => service().hosts),
  )
}
