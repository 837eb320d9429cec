import { Component, computed, inject } from '@angular/core'
import { injectAddresses } from '../../packages/addresses.ts'
import { interfacesOf } from '../../packages/interfaces.ts'
import { Card } from '../../ui/card.ts'
import { Problem } from '../../ui/problem.ts'
import { CurrentService } from '../current-service.ts'
import { AddressLine } from './address-line.ts'
import { t } from './messages.ts'

@Component({
  selector: 'croft-interfaces',
  imports: [AddressLine, Card, Problem],
  template: `
    <croft-card
      [heading]="t('interfaces.heading')"
      [description]="t(interfaces().length > 0 ? 'interfaces.description' : 'interfaces.none')"
    >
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
  readonly #service = inject(CurrentService).package

  protected readonly t = t
  protected readonly addresses = injectAddresses(this.#service)
  protected readonly interfaces = computed(() =>
    interfacesOf(this.#service()).map((each) => {
      const [first, ...others] = (this.addresses.value() ?? []).filter(
        (address) => address.interface === each.id,
      )
      return { ...each, kind: t(`interface.${each.type}`), first, others }
    }),
  )
}
