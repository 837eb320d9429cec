import { Component, computed, inject, input } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { Actions } from '../../actions/actions.ts'
import { Packages } from '../../packages/packages.ts'
import { CopyButton } from '../../ui/copy-button.ts'
import { Feedback } from '../../ui/feedback.ts'
import { Switch } from '../../ui/switch.ts'
import { HostCalls } from '../host-calls.ts'
import type { Door, HostView } from '../host-view.ts'
import { t as tNetwork } from '../messages.ts'
import { Network } from '../network.ts'
import { ReachTag } from '../reach-tag.ts'
import { t } from './messages.ts'
import { actionsOn } from './plugin-actions.ts'
import { isAt, mayNeed, type AddressRow } from './rows.ts'

const KINDS = {
  ipv4: 'addresses.ipv4',
  ipv6: 'addresses.ipv6',
  mdns: 'addresses.mdns',
  'private-domain': 'addresses.domain',
  'public-domain': 'addresses.domain',
} as const

/** One address with its switch, which asks before it opens something or locks the owner out. */
@Component({
  selector: 'croft-address-item',
  imports: [CopyButton, ReachTag, Switch, TuiButton],
  template: `
    @let it = row();
    <code class="lines" [class.off]="!it.on">{{ it.text }}</code>
    <div class="row notes">
      <croft-reach-tag [isPublic]="it.address.public" [on]="it.on" />
      <span class="muted">{{ notes().join(' · ') }}</span>
      @for (action of pluginActions(); track $index) {
        <button
          tuiButton
          type="button"
          size="xs"
          appearance="secondary-grayscale"
          (click)="actions.run(action.request)"
        >
          {{ action.name }}
        </button>
      }
    </div>
    <div class="row controls">
      @if (it.on) {
        <croft-copy-button [value]="it.text" />
      }
      <croft-switch
        [label]="it.text"
        [on]="it.on"
        [disabled]="!it.switchable"
        (asked)="set($event)"
      />
    </div>
  `,
  styleUrl: 'address-item.less',
})
export class AddressItem {
  readonly #calls = inject(HostCalls)
  readonly #network = inject(Network)
  readonly #packages = inject(Packages)
  readonly #feedback = inject(Feedback)
  readonly #page = new URL(location.href)

  readonly view = input.required<HostView>()
  readonly door = input.required<Door>()
  readonly row = input.required<AddressRow>()

  protected readonly actions = inject(Actions)
  protected readonly pluginActions = computed(() =>
    actionsOn(this.view(), this.door(), this.row().address, this.#packages.all()),
  )
  protected readonly notes = computed(() => {
    const { address, switchable } = this.row()
    const { kind } = address.metadata
    const notes = kind === 'plugin' ? [] : [t(KINDS[kind])]
    if (this.#isRouters()) notes.push(t('addresses.wan'))
    if (!switchable) notes.push(t('addresses.needs-ip'))
    if (!this.view().ref && isAt(this.#page, address)) notes.push(t('addresses.in-use'))
    return notes
  })

  protected async set(on: boolean): Promise<void> {
    // Read now: while the question is open, the row may come to stand for another address.
    const [view, door, row] = [this.view(), this.door(), this.row()]
    if (!(await (on ? this.#mayOpen(row) : this.#mayClose(row)))) return
    await this.#feedback.attempt(() => this.#calls.setEnabled(view, door, row.address, on))
  }

  async #mayOpen({ opens, text }: AddressRow): Promise<boolean> {
    if (!opens) return true
    return this.#feedback.confirm({
      title: t('addresses.public-question', { address: text }),
      text: tNetwork('network.public-effect', { name: this.view().title }),
      yes: tNetwork('network.make-public'),
    })
  }

  async #mayClose({ address, text }: AddressRow): Promise<boolean> {
    const { available } = this.door().binding.addresses
    if (this.view().ref || !mayNeed(this.#page, address, available)) return true
    return this.#feedback.confirm({
      title: t('addresses.off-question', { address: text }),
      text: tNetwork('network.in-use-effect'),
      yes: t('addresses.off'),
      destructive: true,
    })
  }

  /** Whether the address is that of a router or tunnel in front of the machine. */
  #isRouters(): boolean {
    const { hostname, metadata } = this.row().address
    return (
      metadata.kind === 'ipv4' &&
      !this.#network.gateway(metadata.gateway).addresses.includes(hostname)
    )
  }
}
