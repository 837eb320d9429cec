import { Component, computed, input, model } from '@angular/core'
import { TextField } from '../../ui/text-field.ts'
import { t } from './messages.ts'
import { LETS_ENCRYPT, LETS_ENCRYPT_STAGING } from './providers.ts'

/** What a provider asks of a new customer. */
@Component({
  selector: 'croft-account-fields',
  imports: [TextField],
  host: { class: 'stack' },
  template: `
    <croft-text-field
      inputMode="email"
      autocomplete="email"
      [label]="t('acme.contact')"
      [(value)]="contact"
    />
    <p class="muted">
      {{ t('acme.terms') }}
      @if (isLetsEncrypt()) {
        <a href="https://letsencrypt.org/repository/" target="_blank" rel="noreferrer">{{
          t('acme.read-terms')
        }}</a>
      }
    </p>
  `,
  styles: `
    :host {
      gap: 0.375rem;
    }
  `,
})
export class AccountFields {
  readonly provider = input.required<string | null>()
  readonly contact = model('')

  protected readonly t = t
  protected readonly isLetsEncrypt = computed(
    () => this.provider() === LETS_ENCRYPT || this.provider() === LETS_ENCRYPT_STAGING,
  )
}
