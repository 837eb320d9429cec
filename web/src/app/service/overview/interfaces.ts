import { Component, computed, inject } from '@angular/core'
import { RouterLink } from '@angular/router'
import { TuiButton } from '@taiga-ui/core'
import { State } from '../../api/state.ts'
import { injectAddresses } from '../../packages/addresses.ts'
import { interfacesOf, nearestFirst } from '../../packages/interfaces.ts'
import { isLoopback } from '../../session/loopback.ts'
import { Card } from '../../ui/card.ts'
import { Problem } from '../../ui/problem.ts'
import { CurrentService } from '../current-service.ts'
import { AddressLine } from './address-line.ts'
import { t } from './messages.ts'

@Component({
  selector: 'croft-interfaces',
  imports: [AddressLine, Card, Problem, RouterLink, TuiButton],
  template: `
    <croft-card
      [heading]="t('interfaces.heading')"
      [description]="t(interfaces().length > 0 ? 'interfaces.description' : 'interfaces.none')"
    >
      @if (interfaces().length > 0) {
        <a aside tuiButton size="s" appearance="secondary-grayscale" routerLink="network">
          {{ t('interfaces.manage') }}
        </a>
      }
      <croft-problem [error]="addresses.error()" />
      @if (interfaces().length > 0) {
        <ul class="rows">
          @for (each of interfaces(); track each.id) {
            <li class="stack">
              <div>
                <h3>
                  {{ each.name }} <span class="muted">· {{ each.kind }}</span>
                </h3>
                <p class="muted lines">{{ each.description }}</p>
              </div>
              @if (each.first; as address) {
                <croft-address-line [address]="address" [of]="each" />
              } @else if (addresses.value()) {
                <p class="muted">{{ t('interfaces.no-address') }}</p>
              }
              @if (each.others.length > 0) {
                <details>
                  <summary>{{ t('interfaces.more', { count: each.others.length }) }}</summary>
                  @for (address of each.others; track $index) {
                    <croft-address-line [address]="address" [of]="each" />
                  }
                </details>
              }
            </li>
          }
        </ul>
      }
    </croft-card>
  `,
  styles: `
    li {
      gap: 0.5rem;
    }
    details croft-address-line {
      margin-block-start: 0.5rem;
    }
  `,
})
export class Interfaces {
  readonly #server = inject(State).server
  readonly #service = inject(CurrentService).package
  readonly #ordered = computed(() => {
    const addresses = this.addresses.value() ?? []
    // On the server itself, an address is looked up to be used on another device.
    if (isLoopback(location.hostname)) return addresses
    const hosts = [this.#server().network.host, ...Object.values(this.#service().hosts)]
    return nearestFirst(addresses, new URL(location.href), hosts)
  })

  protected readonly t = t
  protected readonly addresses = injectAddresses(this.#service)
  protected readonly interfaces = computed(() =>
    interfacesOf(this.#service()).map((each) => {
      const [first, ...others] = this.#ordered().filter((address) => address.interface === each.id)
      return { ...each, kind: t(`interface.${each.type}`), first, others }
    }),
  )
}
