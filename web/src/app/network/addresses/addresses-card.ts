import { Component, computed, inject, input } from '@angular/core'
import { TuiButton, TuiIcon } from '@taiga-ui/core'
import { Actions } from '../../actions/actions.ts'
import { formatList } from '../../i18n/format.ts'
import { Packages } from '../../packages/packages.ts'
import { Card } from '../../ui/card.ts'
import { Feedback } from '../../ui/feedback.ts'
import { Value } from '../../ui/value.ts'
import { GatewayStatus } from '../gateways/status-pill.ts'
import type { Door, HostView } from '../host-view.ts'
import { Network } from '../network.ts'
import { AddressItem } from './address-item.ts'
import { t } from './messages.ts'
import { additionsAt, type PluginAction } from './plugin-actions.ts'
import { groupsOf, loopbackRowsOf } from './rows.ts'

@Component({
  selector: 'croft-addresses-card',
  imports: [AddressItem, Card, GatewayStatus, TuiButton, TuiIcon, Value],
  template: `
    <croft-card [heading]="heading()" [description]="description()">
      @for (group of groups(); track group.source + group.id) {
        <div class="group" role="group" [attr.aria-label]="group.name">
          <div class="row">
            <tui-icon [icon]="group.gateway?.icon ?? '@tui.puzzle'" />
            <h3 class="lines">{{ group.name }}</h3>
            @if (group.gateway && group.gateway.status !== 'up') {
              <croft-gateway-status [gateway]="group.gateway" />
            }
          </div>
          <ul class="rows">
            @for (row of group.rows; track row.address.metadata.kind + row.text) {
              <li><croft-address-item [view]="view()" [door]="door()" [row]="row" /></li>
            }
          </ul>
        </div>
      } @empty {
        <p class="muted">{{ t('addresses.only-local') }}</p>
      }
      @if (additions().length > 0) {
        <div class="row">
          @for (addition of additions(); track addition.request.packageId) {
            <button
              tuiButton
              type="button"
              size="s"
              appearance="secondary-grayscale"
              iconStart="@tui.plus"
              (click)="add(addition)"
            >
              {{ t('addresses.add-plugin', { name: addition.name }) }}
            </button>
          }
        </div>
      }
      @if (loopback().length > 0) {
        <details>
          <summary>{{ t('addresses.local') }}</summary>
          @for (row of loopback(); track row.text) {
            <croft-value [value]="row.text" />
          }
        </details>
      }
    </croft-card>
  `,
  styles: `
    .group {
      border: 1px solid var(--tui-border-normal);
      border-radius: var(--tui-radius-l);
    }
    .group > .row {
      gap: 0.25rem 0.5rem;
      padding: 0.5rem 0.75rem;
      border-start-start-radius: inherit;
      border-start-end-radius: inherit;
      background: var(--tui-background-base-alt);
    }
    tui-icon {
      font-size: 1rem;
      color: var(--tui-text-secondary);
    }
    h3 {
      font-size: 0.875rem;
    }
    .rows > li {
      padding: 0.5rem 0.75rem;
    }
    croft-value {
      margin-block-start: 0.5rem;
    }
  `,
})
export class AddressesCard {
  readonly #network = inject(Network)
  readonly #packages = inject(Packages)
  readonly #actions = inject(Actions)
  readonly #feedback = inject(Feedback)

  readonly view = input.required<HostView>()
  readonly door = input.required<Door>()
  /** Whether it says what private and public mean, which need not be said for every port. */
  readonly explained = input(false)

  protected readonly t = t
  protected readonly heading = computed(() =>
    this.view().ref ? formatList(this.door().names) : t('addresses.server'),
  )
  protected readonly description = computed(() => {
    const { binding } = this.door()
    if (!('numberOfPorts' in binding)) return this.explained() ? t('addresses.about') : ''
    const first = binding.externalStartPort
    return t('addresses.ports', { first, last: first + binding.numberOfPorts - 1 })
  })
  protected readonly additions = computed(() =>
    additionsAt(this.view(), this.door(), this.#packages.all()),
  )
  protected readonly loopback = computed(() => loopbackRowsOf(this.door()))
  protected readonly groups = computed(() => {
    const gateways = this.#network.gateways().map(({ id }) => id)
    return groupsOf(this.door(), gateways).map((group) => {
      const gateway = group.source === 'gateway' ? this.#network.gateway(group.id) : null
      const plugin = this.#packages.find(group.id)?.manifest.title ?? group.id
      return { ...group, gateway, name: gateway?.name ?? t('addresses.plugin', { name: plugin }) }
    })
  })

  protected async add({ name, request }: PluginAction): Promise<void> {
    const question = {
      title: t('addresses.add-plugin', { name }),
      text: t('addresses.plugin-effect', { plugin: name, name: this.view().title }),
      yes: t('addresses.continue'),
    }
    if (await this.#feedback.confirm(question)) await this.#actions.run(request)
  }
}
