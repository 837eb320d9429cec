import { Component, inject, signal } from '@angular/core'
import { own } from '#src/core/own'
import { Api } from '../../api/api.ts'
import { DialogForm } from '../../ui/dialog-form.ts'
import { dialogData } from '../../ui/dialogs.ts'
import { TextField } from '../../ui/text-field.ts'
import { t as tNetwork } from '../messages.ts'
import { Network } from '../network.ts'
import type { GatewayView } from './list.ts'
import { t } from './messages.ts'

/** What the owner says of a gateway. An empty field leaves it to the server. */
@Component({
  selector: 'croft-gateway-dialog',
  imports: [DialogForm, TextField],
  template: `
    <croft-dialog-form [yes]="tNetwork('network.save')" [work]="save">
      <croft-text-field
        [label]="t('gateway.name')"
        [example]="data.gateway.name"
        [maxLength]="64"
        [(value)]="name"
      />
      @if (data.gateway.type === 'inbound-outbound') {
        <croft-text-field
          [label]="t('gateway.wan-label')"
          [hint]="t('gateway.wan-hint')"
          [example]="data.gateway.wanIp ?? ''"
          [(value)]="wanIp"
        />
      }
    </croft-dialog-form>
  `,
})
export class GatewayDialog {
  readonly data = dialogData<{ gateway: GatewayView }>()

  readonly #api = inject(Api)
  readonly #before = own(inject(Network).info().gatewaySettings, this.data.gateway.id)

  protected readonly t = t
  protected readonly tNetwork = tNetwork
  protected readonly name = signal(this.#before?.name ?? '')
  protected readonly wanIp = signal(this.#before?.wanIp ?? '')

  protected readonly save = async (): Promise<void> => {
    const { id, imported } = this.data.gateway
    const name = this.name().trim() || null
    // An imported gateway has no name but the owner's.
    if (name === null && imported) throw new Error(t('gateway.name-missing'))
    // The address first, as it is the one that may be refused.
    const wanIp = this.wanIp().trim() || null
    if (wanIp !== (this.#before?.wanIp ?? null)) {
      await this.#api.call('net.gateway.set-wan-ip', { id, wanIp })
    }
    await this.#api.call('net.gateway.set-name', { id, name })
  }
}
