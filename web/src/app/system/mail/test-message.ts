import { Component, computed, inject, input, signal } from '@angular/core'
import { TuiButton, TuiNotification } from '@taiga-ui/core'
import { TuiButtonLoading } from '@taiga-ui/kit'
import { Api } from '../../api/api.ts'
import { Card } from '../../ui/card.ts'
import { Operation } from '../../ui/operation.ts'
import { Problem } from '../../ui/problem.ts'
import { TextField } from '../../ui/text-field.ts'
import { settingsOf, type Draft, type StoredAccount } from './account.ts'
import { t } from './messages.ts'

/** Tries the account as it is typed, whether or not it has been saved. */
@Component({
  selector: 'croft-test-message',
  imports: [Card, Problem, TextField, TuiButton, TuiButtonLoading, TuiNotification],
  template: `
    <croft-card [heading]="t('mail.test')" [description]="t('mail.test-about')">
      <form class="row" (submit)="$event.preventDefault(); send()">
        <croft-text-field
          class="grow"
          required
          inputMode="email"
          autocomplete="email"
          [label]="t('mail.to')"
          [(value)]="to"
        />
        <button tuiButton type="submit" appearance="secondary" [loading]="operation.busy()">
          {{ t('mail.send') }}
        </button>
      </form>
      <croft-problem [error]="operation.error()" />
      @if (sentTo(); as to) {
        <div tuiNotification appearance="positive" size="m" role="status">
          {{ t('mail.sent', { to }) }}
        </div>
      }
    </croft-card>
  `,
})
export class TestMessage {
  readonly #api = inject(Api)
  readonly #passed = signal<{ draft: Draft; to: string } | null>(null)

  readonly draft = input.required<Draft>()
  readonly stored = input.required<StoredAccount>()

  protected readonly t = t
  protected readonly to = signal('')
  protected readonly operation = new Operation()
  /** A success says nothing about settings that have been changed since. */
  protected readonly sentTo = computed(() => {
    const passed = this.#passed()
    return passed?.draft === this.draft() ? passed.to : null
  })

  protected async send(): Promise<void> {
    await this.operation.run(async () => {
      this.#passed.set(null)
      const [draft, to] = [this.draft(), this.to().trim()]
      const settings = settingsOf(draft, this.stored())
      if (!/^[^\s@]+@[^\s@]+$/.test(to)) throw new Error(t('mail.bad-recipient'))
      await this.#api.call('server.test-smtp', { ...settings, to })
      this.#passed.set({ draft, to })
    })
  }
}
