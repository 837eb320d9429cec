import { Component, computed, inject } from '@angular/core'
import { State } from '../../api/state.ts'
import { ProvidersCard } from '../../network/acme/providers-card.ts'
import { DefaultOutboundCard } from '../../network/gateways/default-outbound-card.ts'
import { GatewaysCard } from '../../network/gateways/gateways-card.ts'
import { HostSection } from '../../network/host-section.ts'
import type { HostView } from '../../network/host-view.ts'
import { LanNameCard } from './lan-name-card.ts'
import { NetworkProblems } from './problems.ts'

@Component({
  selector: 'croft-system-network',
  imports: [
    DefaultOutboundCard,
    GatewaysCard,
    HostSection,
    LanNameCard,
    NetworkProblems,
    ProvidersCard,
  ],
  host: { class: 'stack' },
  template: `
    <croft-network-problems />
    <croft-lan-name-card />
    <croft-host-section [view]="view()" />
    <croft-gateways-card />
    <croft-default-outbound-card />
    <croft-providers-card />
  `,
  styleUrl: '../../network/page.less',
})
export default class SystemNetwork {
  readonly #server = inject(State).server

  protected readonly view = computed((): HostView => {
    const { name, network } = this.#server()
    return { ref: null, title: name, host: network.host }
  })
}
