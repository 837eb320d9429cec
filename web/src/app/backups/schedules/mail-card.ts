import { Component, computed, inject, linkedSignal } from '@angular/core'
import { RouterLink } from '@angular/router'
import { TuiButton } from '@taiga-ui/core'
import { TuiButtonLoading } from '@taiga-ui/kit'
import { Api } from '../../api/api.ts'
import { State } from '../../api/state.ts'
import { Card } from '../../ui/card.ts'
import { Feedback } from '../../ui/feedback.ts'
import { Operation } from '../../ui/operation.ts'
import { Problem } from '../../ui/problem.ts'
import { TextField } from '../../ui/text-field.ts'
import { t as tBackups } from '../messages.ts'
import { t } from './messages.ts'

@Component({
  selector: 'croft-mail-card',
  imports: [Card, Problem, RouterLink, TextField, TuiButton, TuiButtonLoading],
  template: `
    <croft-card [heading]="t('report.heading')" [description]="t('report.description')">
      <form class="row" (submit)="$event.preventDefault(); save()">
        <croft-text-field
          class="grow"
          inputMode="email"
          autocomplete="email"
          example="me@example.com"
          [label]="t('report.recipient')"
          [(value)]="recipient"
        />
        <button tuiButton type="submit" appearance="secondary" [loading]="operation.busy()">
          {{ tBackups('backups.save') }}
        </button>
      </form>
      <croft-problem [error]="operation.error()" />
      <p class="muted">
        {{ t(hasAccount() ? 'report.account' : 'report.no-account') }}
        <a routerLink="/system/mail">{{ t('report.settings') }}</a>
      </p>
    </croft-card>
  `,
  styles: `
    form {
      --least: 10rem;
      max-inline-size: 34rem;
    }
  `,
})
export class MailCard {
  readonly #api = inject(Api)
  readonly #state = inject(State)
  readonly #feedback = inject(Feedback)
  readonly #stored = computed(() => this.#state.backups().mailTo ?? '')

  protected readonly t = t
  protected readonly tBackups = tBackups
  protected readonly recipient = linkedSignal(this.#stored)
  protected readonly hasAccount = computed(() => this.#state.server().smtp !== null)
  protected readonly operation = new Operation()

  protected async save(): Promise<void> {
    const to = this.recipient().trim() || null
    if (!(await this.operation.run(() => this.#api.call('backup.set-mail', { to })))) return
    this.#feedback.success(to === null ? t('report.to-account') : t('report.on', { to }))
  }
}
