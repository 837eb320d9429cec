import { Component, computed, inject, signal } from '@angular/core'
import type { SubnetDns } from '#src/tunnel/state'
import { Choice, type Option } from '../../ui/choice.ts'
import { DialogForm } from '../../ui/dialog-form.ts'
import { dialogData } from '../../ui/dialogs.ts'
import { Select } from '../../ui/select.ts'
import { TextField } from '../../ui/text-field.ts'
import { TUNNEL_API } from '../api.ts'
import { t as tTunnel } from '../messages.ts'
import { TunnelState, type ListedSubnet } from '../state.ts'
import { nameOf } from '../typed.ts'
import { t } from './messages.ts'

/** A subnet's name, and who answers its DNS queries. */
@Component({
  selector: 'croft-edit-subnet-dialog',
  imports: [Choice, DialogForm, Select, TextField],
  template: `
    <croft-dialog-form [yes]="tTunnel('tunnel.save')" [work]="save">
      <croft-text-field
        required
        [label]="tTunnel('tunnel.name')"
        [maxLength]="64"
        [(value)]="name"
      />
      <div>
        <h3>DNS</h3>
        <p class="muted">{{ t('subnet.dns-about') }}</p>
      </div>
      <croft-choice group="dns" label="DNS" [options]="modes()" [(value)]="mode" />
      @if (mode() === 'device') {
        <croft-select [label]="t('subnet.device')" [options]="devices" [(value)]="deviceIp" />
      } @else if (mode() === 'custom') {
        <croft-text-field
          required
          [label]="t('subnet.servers')"
          [hint]="t('subnet.servers-hint')"
          [(value)]="servers"
        />
      }
    </croft-dialog-form>
  `,
  styles: `
    croft-choice.grid {
      --column: 100%;
    }
  `,
})
export class EditSubnetDialog {
  readonly #api = inject(TUNNEL_API)

  readonly data = dialogData<ListedSubnet>()
  readonly #dns = this.data.dns

  protected readonly t = t
  protected readonly tTunnel = tTunnel
  protected readonly devices = inject(TunnelState)
    .devices()
    .filter(({ network }) => network === this.data.network)
    .map(({ ip, name }) => ({ value: ip, label: `${name} (${ip})` }))
  protected readonly name = signal(this.data.name)
  protected readonly mode = signal(this.#dns.mode)
  protected readonly deviceIp = signal(
    this.#dns.mode === 'device' ? this.#dns.deviceIp : (this.devices[0]?.value ?? ''),
  )
  protected readonly servers = signal(
    this.#dns.mode === 'custom' ? this.#dns.servers.join(', ') : '',
  )
  protected readonly modes = computed((): Option<SubnetDns['mode']>[] =>
    (['default', 'device', 'custom'] as const)
      .filter((mode) => mode !== 'device' || this.devices.length > 0)
      .map((value) => ({ value, label: t(`subnet.dns-${value}`) })),
  )

  protected readonly save = async (): Promise<void> => {
    const subnet = this.data.network
    await this.#api.call('subnet.rename', { subnet, name: nameOf(this.name()) })
    await this.#api.call('subnet.set-dns', { subnet, ...this.#chosenDns() })
  }

  #chosenDns(): SubnetDns {
    const mode = this.mode()
    if (mode === 'device') return { mode, deviceIp: this.deviceIp() }
    if (mode === 'custom') return { mode, servers: this.servers().match(/[^\s,;]+/g) ?? [] }
    return { mode }
  }
}
