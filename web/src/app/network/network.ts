import { computed, inject, Injectable } from '@angular/core'
import { State } from '../api/state.ts'
import type { Option } from '../ui/choice.ts'
import { gatewayView, gatewayViews, type GatewayView } from './gateways/list.ts'

/** The state's network, with its gateways as the pages show them. */
@Injectable({ providedIn: 'root' })
export class Network {
  readonly #state = inject(State)

  readonly info = computed(() => this.#state.server().network)
  readonly gateways = computed(() => gatewayViews(this.info()))
  /** Those to which a domain can lead. */
  readonly inbound = computed(() =>
    this.gateways().filter(
      ({ type, status, secure }) => type === 'inbound-outbound' && status !== 'away' && !secure,
    ),
  )

  gateway(id: string): GatewayView {
    return gatewayView(this.info(), id)
  }

  /** The ways out to choose from. None where the machine has just one, unless that was `chosen`. */
  waysOut(chosen: string | null): Option<string>[] {
    const present = this.gateways().filter(({ status }) => status !== 'away')
    const isChoice = present.length > 1 || present.some(({ imported }) => imported)
    const ids = [
      ...(isChoice ? present.map(({ id }) => id) : []),
      ...(chosen === null ? [] : [chosen]),
    ]
    return [...new Set(ids)].map((id) => ({ value: id, label: this.gateway(id).name }))
  }
}
