import { Component, computed, inject, signal } from '@angular/core'
import type { Device } from '#src/tunnel/state'
import { Check } from '../../ui/check.ts'
import { Choice, type Option } from '../../ui/choice.ts'
import { DialogForm } from '../../ui/dialog-form.ts'
import { afterDialog, dialogData } from '../../ui/dialogs.ts'
import { FocusFirst } from '../../ui/focus-first.ts'
import { Select } from '../../ui/select.ts'
import { TextField } from '../../ui/text-field.ts'
import { TUNNEL_API } from '../api.ts'
import { t as tTunnel } from '../messages.ts'
import { TunnelState, type ListedDevice } from '../state.ts'
import { nameOf } from '../typed.ts'
import { KIND_ICONS } from './kinds.ts'
import { t } from './messages.ts'

interface Opening {
  kind: Device['kind']
  /** Without one, it adds a device. */
  device: ListedDevice | null
  /** Called when the dialog has gone, if the device's file is new or has changed. */
  needsConfig: (ip: string) => void
}

@Component({
  selector: 'croft-device-dialog',
  imports: [Check, Choice, DialogForm, FocusFirst, Select, TextField],
  template: `
    <croft-dialog-form [yes]="tTunnel(data.device ? 'tunnel.save' : 'tunnel.add')" [work]="save">
      <croft-text-field
        croftFocusFirst
        required
        [label]="tTunnel('tunnel.name')"
        [maxLength]="64"
        [(value)]="name"
      />
      <croft-choice group="kind" [label]="t('device.kind')" [options]="kinds()" [(value)]="kind" />
      <p class="muted">
        {{ t(kind() === 'server' ? 'device.server-about' : 'device.client-about') }}
      </p>
      @if (kind() === 'client') {
        <croft-check [label]="t('device.all-traffic')" [(value)]="allTraffic" />
      }
      @if (!data.device && subnets().length > 1) {
        <croft-select [label]="t('device.subnet')" [options]="subnets()" [(value)]="subnet" />
      }
    </croft-dialog-form>
  `,
  styles: `
    croft-choice.grid {
      --column: max(13rem, 40%);
    }
  `,
})
export class DeviceDialog {
  readonly #api = inject(TUNNEL_API)
  readonly #state = inject(TunnelState)
  #configured: string | null = null

  readonly data = dialogData<Opening>()

  protected readonly t = t
  protected readonly tTunnel = tTunnel
  protected readonly name = signal(this.data.device?.name ?? '')
  protected readonly kind = signal(this.data.kind)
  protected readonly allTraffic = signal(
    this.data.device?.kind === 'client' && this.data.device.allTraffic,
  )
  protected readonly subnet = signal(this.#state.subnets()[0]?.network ?? null)
  protected readonly kinds = computed((): Option<Device['kind']>[] => [
    { value: 'server', label: t('device.server'), icon: KIND_ICONS.server },
    { value: 'client', label: t('device.client'), icon: KIND_ICONS.client },
  ])
  protected readonly subnets = computed((): Option<string | null>[] =>
    this.#state.subnets().map(({ network, name }) => ({
      value: network,
      label: `${name} (${network})`,
    })),
  )
  protected readonly save = (): Promise<void> =>
    this.data.device ? this.#update(this.data.device) : this.#add()

  constructor() {
    afterDialog(() => {
      if (this.#configured !== null) this.data.needsConfig(this.#configured)
    })
  }

  get #rights(): Pick<Device, 'kind' | 'allTraffic'> {
    return { kind: this.kind(), allTraffic: this.kind() === 'server' || this.allTraffic() }
  }

  async #add(): Promise<void> {
    const device = { name: nameOf(this.name()), subnet: this.subnet(), ...this.#rights }
    this.#configured = (await this.#api.call('device.add', device)).ip
  }

  async #update({ ip, ...before }: ListedDevice): Promise<void> {
    await this.#api.call('device.rename', { ip, name: nameOf(this.name()) })
    const { kind, allTraffic } = this.#rights
    if (kind === before.kind && allTraffic === before.allTraffic) return
    await this.#api.call('device.set-kind', { ip, kind, allTraffic })
    this.#configured = ip
  }
}
