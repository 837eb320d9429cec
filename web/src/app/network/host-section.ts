import { Component, computed, input } from '@angular/core'
import { AddressesCard } from './addresses/addresses-card.ts'
import { DomainsCard } from './domains/domains-card.ts'
import { doorsOf, type HostView } from './host-view.ts'

/** The addresses of each of a host's ports, and then the domains that they share. */
@Component({
  selector: 'croft-host-section',
  imports: [AddressesCard, DomainsCard],
  host: { class: 'stack' },
  template: `
    @for (door of doors(); track $index) {
      <croft-addresses-card [view]="view()" [door]="door" [explained]="$first" />
    }
    <croft-domains-card [view]="view()" [isOnly]="isOnly()" />
  `,
})
export class HostSection {
  readonly view = input.required<HostView>()
  /** Whether the page has no other host, from whose domains these must be told apart. */
  readonly isOnly = input(true)

  protected readonly doors = computed(() => doorsOf(this.view().host))
}
