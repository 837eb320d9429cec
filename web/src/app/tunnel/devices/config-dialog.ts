import { Component, inject } from '@angular/core'
import { TuiButton, type TuiDialogContext } from '@taiga-ui/core'
import { injectContext } from '@taiga-ui/polymorpheus'
import { Fetched } from '../../api/fetched.ts'
import { dialogData } from '../../ui/dialogs.ts'
import { download } from '../../ui/download.ts'
import { FetchStatus } from '../../ui/fetch-status.ts'
import { QrCode } from '../../ui/qr-code.ts'
import { Value } from '../../ui/value.ts'
import { TUNNEL_API } from '../api.ts'
import type { ListedDevice } from '../state.ts'
import { configFileName } from './file-name.ts'
import { t } from './messages.ts'

/** A device's WireGuard file, to scan, copy or download. */
@Component({
  selector: 'croft-config-dialog',
  imports: [FetchStatus, QrCode, TuiButton, Value],
  host: { class: 'stack' },
  template: `
    <p>{{ t(isServer ? 'device.how-server' : 'device.how-client') }}</p>
    <croft-fetch-status [of]="config" />
    @if (config.value(); as text) {
      @if (!isServer) {
        <croft-qr-code [value]="text" />
      }
      <croft-value masked [value]="text" [qr]="isServer" />
      <p class="muted">{{ t('device.secret') }}</p>
      <div class="row">
        <button
          tuiButton
          type="button"
          size="m"
          appearance="secondary-grayscale"
          (click)="context.completeWith()"
        >
          {{ t('device.done') }}
        </button>
        <button tuiButton type="button" size="m" iconStart="@tui.download" (click)="save(text)">
          {{ t('device.download') }}
        </button>
      </div>
    }
  `,
  styles: `
    :host {
      --size: 18rem;
      margin-block-start: 0.75rem;
    }
    croft-qr-code {
      align-self: center;
    }
    .row {
      justify-content: end;
    }
  `,
})
export class ConfigDialog {
  readonly #api = inject(TUNNEL_API)

  readonly data = dialogData<ListedDevice>()

  protected readonly t = t
  protected readonly context = injectContext<TuiDialogContext>()
  protected readonly isServer = this.data.kind === 'server'
  protected readonly config = new Fetched(() =>
    this.#api.call('device.show-config', { ip: this.data.ip }),
  )

  protected save(text: string): void {
    download(configFileName(this.data.name), [text], 'application/octet-stream')
  }
}
