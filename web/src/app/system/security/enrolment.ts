import { Component, computed, inject, input, output, signal } from '@angular/core'
import type { Result } from '#src/client/index'
import { Api } from '../../api/api.ts'
import { QrCode } from '../../ui/qr-code.ts'
import { Value } from '../../ui/value.ts'
import { TextField } from '../../ui/text-field.ts'
import { PasswordForm } from './password-form.ts'
import { t } from './two-factor-messages.ts'

/** Hands a secret to an authenticator app, and takes the app's first code. */
@Component({
  selector: 'croft-enrolment',
  imports: [PasswordForm, QrCode, TextField, Value],
  host: { class: 'stack' },
  template: `
    <h3>{{ t('two-factor.step-scan') }}</h3>
    <div class="row offer">
      <croft-qr-code [value]="offer().uri" />
      <div class="stack grow">
        <p class="muted">{{ t('two-factor.apps') }}</p>
        <p class="muted">{{ t('two-factor.by-hand') }}</p>
        <croft-value [value]="groupedSecret()" />
      </div>
    </div>
    <croft-password-form
      [verb]="t('two-factor.turn-on')"
      [work]="enable"
      (cancelled)="cancelled.emit()"
    >
      <div>
        <h3>{{ t('two-factor.step-confirm') }}</h3>
        <p class="muted">{{ t('two-factor.signs-others-out') }}</p>
      </div>
      <croft-text-field
        required
        inputMode="numeric"
        autocomplete="one-time-code"
        [label]="t('two-factor.code')"
        [maxLength]="16"
        [(value)]="code"
      />
    </croft-password-form>
  `,
  styles: `
    .offer {
      --least: 15rem;
      --gap: 0.5rem;
      --size: 11rem;
      justify-content: center;
      gap: 1rem 1.5rem;
    }
  `,
})
export class Enrolment {
  readonly #api = inject(Api)

  readonly offer = input.required<Result<'auth.totp.begin'>>()
  /** With the recovery codes. */
  readonly enabled = output<string[]>()
  readonly cancelled = output()

  protected readonly t = t
  protected readonly code = signal('')
  protected readonly groupedSecret = computed(() => this.offer().secret.replace(/.{4}\B/g, '$& '))

  protected readonly enable = async (password: string): Promise<void> => {
    const { recoveryCodes } = await this.#api.call('auth.totp.enable', {
      password,
      code: this.code(),
    })
    this.enabled.emit(recoveryCodes)
  }
}
