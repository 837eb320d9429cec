import { inject, Injectable } from '@angular/core'
import type { Device } from '#src/tunnel/state'
import { Dialogs } from '../ui/dialogs.ts'
import { t as tRow } from '../ui/row-messages.ts'
import { ConfigDialog } from './devices/config-dialog.ts'
import { DeviceDialog } from './devices/device-dialog.ts'
import { t } from './devices/messages.ts'
import { TunnelState, type ListedDevice } from './state.ts'

/** Opens the dialogs of devices, to which several pages lead. */
@Injectable({ providedIn: 'root' })
export class Launcher {
  readonly #dialogs = inject(Dialogs)
  readonly #state = inject(TunnelState)

  addDevice(kind: Device['kind']): void {
    this.#openDevice(t('device.add'), kind, null)
  }

  editDevice(device: ListedDevice): void {
    this.#openDevice(tRow('row.edit-named', { name: device.name }), device.kind, device)
  }

  showConfig(ip: string): void {
    const device = this.#state.devices().find((device) => device.ip === ip)
    if (!device) return
    this.#dialogs.open(ConfigDialog, t('device.connect', { name: device.name }), device)
  }

  #openDevice(label: string, kind: Device['kind'], device: ListedDevice | null): void {
    const needsConfig = (ip: string): void => this.showConfig(ip)
    this.#dialogs.open(DeviceDialog, label, { kind, device, needsConfig })
  }
}
