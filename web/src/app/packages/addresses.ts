import { computed, inject, resource, type Signal } from '@angular/core'
import { Api } from '../api/api.ts'
import { State } from '../api/state.ts'
import { lastAnswer } from '../ui/last-answer.ts'
import type { Address } from './interfaces.ts'
import type { Package } from './package.ts'

export interface Addresses {
  /** Undefined until the first answer. */
  list: Signal<Address[] | undefined>
  error: Signal<Error | undefined>
}

/** A package's addresses, asked for again whenever a patch changes its hosts. */
export function injectAddresses(service: () => Package): Addresses {
  const api = inject(Api)
  const { connected } = inject(State)
  const id = computed(() => service().id)
  const hosts = computed(() => service().hosts)
  const answer = resource({
    params: () => (connected() ? { id: id(), hosts: hosts() } : undefined),
    loader: ({ params }) => api.call('package.addresses', { id: params.id }),
  })
  return { list: lastAnswer(answer), error: answer.error }
}
