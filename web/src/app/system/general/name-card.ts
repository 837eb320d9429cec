import { Component, computed, inject, linkedSignal } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { TuiButtonLoading } from '@taiga-ui/kit'
import { Api } from '../../api/api.ts'
import { State } from '../../api/state.ts'
import { Card } from '../../ui/card.ts'
import { Feedback } from '../../ui/feedback.ts'
import { Operation } from '../../ui/operation.ts'
import { Problem } from '../../ui/problem.ts'
import { TextField } from '../../ui/text-field.ts'
import { t } from './messages.ts'

@Component({
  selector: 'croft-name-card',
  imports: [Card, Problem, TextField, TuiButton, TuiButtonLoading],
  template: `
    <croft-card [heading]="t('general.name')" [description]="t('general.name-about')">
      <form class="row" (submit)="$event.preventDefault(); save()">
        <croft-text-field
          class="grow"
          required
          [label]="t('general.name-label')"
          [maxLength]="64"
          [(value)]="name"
        />
        <button tuiButton type="submit" appearance="secondary" [loading]="operation.busy()">
          {{ t('general.save') }}
        </button>
      </form>
      <croft-problem [error]="operation.error()" />
    </croft-card>
  `,
})
export class NameCard {
  readonly #api = inject(Api)
  readonly #state = inject(State)
  readonly #feedback = inject(Feedback)
  /** Apart, so that other news of the server does not replace what is being typed. */
  readonly #stored = computed(() => this.#state.server().name)

  protected readonly t = t
  protected readonly name = linkedSignal(this.#stored)
  protected readonly operation = new Operation()

  protected async save(): Promise<void> {
    await this.operation.run(async () => {
      const name = this.name().trim()
      if (name === '') throw new Error(t('general.name-missing'))
      await this.#api.call('server.set-name', { name })
      this.#feedback.success(t('general.name-saved'))
    })
  }
}
