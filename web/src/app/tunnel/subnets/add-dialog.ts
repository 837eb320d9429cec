import { Component, inject, signal } from '@angular/core'
import { DialogForm } from '../../ui/dialog-form.ts'
import { FocusFirst } from '../../ui/focus-first.ts'
import { TextField } from '../../ui/text-field.ts'
import { TUNNEL_API } from '../api.ts'
import { t as tTunnel } from '../messages.ts'
import { nameOf } from '../typed.ts'
import { t } from './messages.ts'

@Component({
  selector: 'croft-add-subnet-dialog',
  imports: [DialogForm, FocusFirst, TextField],
  template: `
    <croft-dialog-form croftFocusFirst [yes]="tTunnel('tunnel.add')" [work]="add">
      <croft-text-field
        required
        [label]="tTunnel('tunnel.name')"
        [maxLength]="64"
        [(value)]="name"
      />
      <croft-text-field
        example="10.59.1.0/24"
        [label]="t('subnet.network')"
        [hint]="t('subnet.network-hint')"
        [(value)]="network"
      />
    </croft-dialog-form>
  `,
})
export class AddSubnetDialog {
  readonly #api = inject(TUNNEL_API)

  readonly data = null

  protected readonly t = t
  protected readonly tTunnel = tTunnel
  protected readonly name = signal('')
  protected readonly network = signal('')

  protected readonly add = (): Promise<unknown> =>
    this.#api.call('subnet.add', {
      name: nameOf(this.name()),
      subnet: this.network().trim() || null,
    })
}
