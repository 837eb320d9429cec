import { Component, computed, inject, linkedSignal } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { TuiButtonLoading } from '@taiga-ui/kit'
import { Api } from '../../api/api.ts'
import { State } from '../../api/state.ts'
import { Card } from '../../ui/card.ts'
import { Feedback } from '../../ui/feedback.ts'
import { Operation } from '../../ui/operation.ts'
import { PasswordField } from '../../ui/password-field.ts'
import { Pill } from '../../ui/pill.ts'
import { Problem } from '../../ui/problem.ts'
import { Choice, type Option } from '../../ui/choice.ts'
import { TextField } from '../../ui/text-field.ts'
import { draftOf, hasStoredPassword, settingsOf, withSecurity } from './account.ts'
import type { Draft, Security } from './account.ts'
import { t } from './messages.ts'
import { TestMessage } from './test-message.ts'

const SECURITIES: Option<Security>[] = [
  { value: 'starttls', label: 'STARTTLS' },
  { value: 'tls', label: 'TLS (SSL)' },
]

@Component({
  selector: 'croft-mail',
  imports: [
    Card,
    Choice,
    PasswordField,
    Pill,
    Problem,
    TestMessage,
    TextField,
    TuiButton,
    TuiButtonLoading,
  ],
  host: { class: 'stack' },
  templateUrl: 'mail.html',
  styles: `
    .grid {
      --column: max(16rem, 40%);
    }
    form croft-choice.grid {
      --column: max(8.5rem, 40%);
      gap: 1rem;
    }
    .field-group {
      --gap: 0.375rem;
    }
  `,
})
export default class Mail {
  readonly #api = inject(Api)
  readonly #state = inject(State)
  readonly #feedback = inject(Feedback)

  protected readonly t = t
  protected readonly securities = SECURITIES
  /** By its content, since a reconnection may bring an equal copy while something is being typed. */
  protected readonly stored = computed(() => this.#state.server().smtp, {
    equal: (a, b) => JSON.stringify(a) === JSON.stringify(b),
  })
  protected readonly draft = linkedSignal(() => draftOf(this.stored()))
  protected readonly keepsPassword = computed(() => hasStoredPassword(this.draft(), this.stored()))
  protected readonly operation = new Operation()

  protected edit(change: Partial<Draft>): void {
    this.draft.update((draft) => ({ ...draft, ...change }))
  }

  protected secure(security: Security): void {
    this.draft.update((draft) => withSecurity(draft, security))
  }

  protected async save(): Promise<void> {
    await this.operation.run(async () => {
      await this.#api.call('server.set-smtp', settingsOf(this.draft(), this.stored()))
      this.edit({ password: '' })
      this.#feedback.success(t('mail.saved'))
    })
  }

  protected async remove(): Promise<void> {
    const question = {
      title: t('mail.remove-question'),
      text: t('mail.remove-effect'),
      yes: t('mail.remove'),
      destructive: true,
    }
    if (!(await this.#feedback.confirm(question))) return
    await this.operation.run(() => this.#api.call('server.clear-smtp'))
  }
}
