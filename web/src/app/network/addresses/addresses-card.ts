import { Component, computed, inject, input } from '@angular/core'
import { TuiButton, TuiIcon } from '@taiga-ui/core'
import { Actions } from '../../actions/actions.ts'
import { FixButton } from '../../actions/fix-button.ts'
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
import { additionsAt, type Addition } from './plugin-actions.ts'
import { groupsOf, loopbackRowsOf } from './rows.ts'

@Component({
  selector: 'croft-addresses-card',
  imports: [AddressItem, Card, FixButton, GatewayStatus, TuiButton, TuiIcon, Value],
  templateUrl: 'addresses-card.html',
  styleUrl: 'addresses-card.less',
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

  protected async add({ plugin, request }: Addition): Promise<void> {
    const question = {
      title: t('addresses.add-plugin', { name: plugin }),
      text: t('addresses.plugin-effect', { plugin, name: this.view().title }),
      yes: t('addresses.continue'),
    }
    if (await this.#feedback.confirm(question)) await this.#actions.run(request)
  }
}
