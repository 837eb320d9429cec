import { Component, computed, inject, signal } from '@angular/core'
import type { AcmeProvider } from '#src/server/network/state'
import { Api } from '../../api/api.ts'
import type { Option } from '../../ui/choice.ts'
import { CodeField } from '../../ui/code-field.ts'
import { DialogForm } from '../../ui/dialog-form.ts'
import { dialogData } from '../../ui/dialogs.ts'
import { Select } from '../../ui/select.ts'
import { TextField } from '../../ui/text-field.ts'
import { t as tNetwork } from '../messages.ts'
import { Network } from '../network.ts'
import { AccountFields } from './account-fields.ts'
import { t } from './messages.ts'
import {
  contactsIn,
  contactText,
  LETS_ENCRYPT,
  LETS_ENCRYPT_STAGING,
  providerName,
} from './providers.ts'

const KNOWN = [LETS_ENCRYPT, LETS_ENCRYPT_STAGING]

export type Provider = AcmeProvider & { url: string }

@Component({
  selector: 'croft-provider-dialog',
  imports: [AccountFields, CodeField, DialogForm, Select, TextField],
  template: `
    <croft-dialog-form
      [yes]="data.provider ? tNetwork('network.save') : t('acme.add')"
      [work]="save"
    >
      @if (!data.provider) {
        <croft-select [label]="t('acme.provider')" [options]="options()" [(value)]="known" />
        @if (known() === null) {
          <croft-text-field
            required
            inputMode="url"
            example="https://ca.example.com/acme/directory"
            [label]="t('acme.url')"
            [(value)]="url"
          />
        }
      }
      @if (known() === null) {
        <croft-code-field [label]="t('acme.ca')" [(value)]="caCertificate" />
      }
      <croft-account-fields [provider]="known()" [(contact)]="contact" />
    </croft-dialog-form>
  `,
})
export class ProviderDialog {
  readonly data = dialogData<{ provider: Provider | undefined }>()

  readonly #api = inject(Api)
  readonly #present = Object.keys(inject(Network).info().acme)
  readonly #offered = KNOWN.filter((url) =>
    this.data.provider ? url === this.data.provider.url : !this.#present.includes(url),
  )

  protected readonly t = t
  protected readonly tNetwork = tNetwork
  /** Null is any other, which `url` names. */
  protected readonly known = signal(this.#offered[0] ?? null)
  protected readonly url = signal(this.data.provider?.url ?? '')
  protected readonly contact = signal(contactText(this.data.provider?.contact ?? []))
  protected readonly caCertificate = signal(this.data.provider?.caCertificate ?? '')
  protected readonly options = computed((): Option<string | null>[] => [
    ...this.#offered.map((url) => ({ value: url, label: providerName(url) })),
    { value: null, label: t('acme.other') },
  ])

  protected readonly save = async (): Promise<void> => {
    const provider = this.known() ?? this.url().trim()
    if (provider === '') throw new Error(t('acme.url-missing'))
    await this.#api.call('net.acme.init', {
      provider,
      contact: contactsIn(this.contact()),
      caCertificate: (this.known() === null && this.caCertificate().trim()) || undefined,
    })
  }
}
